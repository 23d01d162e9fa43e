/* Converting a project's own file, a document or a container, to another version of CAEX. */
#ifndef AMLFS_TRANSFORM_CONVERT_H
#define AMLFS_TRANSFORM_CONVERT_H

#include "amlfs/convert/convert.h"
#include "amlfs/tree/tree.h"

/* Zeroed, it is empty. It must be released before its tree is freed. */
struct converted {
	struct snapshot snapshot; /* each CAEX document of the file, with amlfs as a writer */
	/* "FILE:LINE: PATH: text", in the order of the input. */
	struct list losses, warnings;
};

/* Nothing is saved. Afterwards the tree's store is still of use, and its documents are not. */
int tree_convert(struct tree *tree, enum caex_version version, struct converted *result,
		 struct diag *why);
void converted_release(struct converted *result);

/* Private to the layer: the standard's version and the writers, once the content is converted. */
void convert_header(struct conversion *conversion, struct xml_node *root);

#endif
