/* Interfaces that refer to a file or a logic model, as X.file and X.logic show them. */
#ifndef AMLFS_EDIT_URI_TARGET_H
#define AMLFS_EDIT_URI_TARGET_H

#include "amlfs/tree/face.h"

/* Make the logged changes by which the interface's refURI leads to `path` from `from`. */
int uri_target_set(struct tree *tree, struct xml_node *interface, struct entry *from,
		   const char *path, struct diag *why);
/*
 * Give a new interface, once it has its refURI, the standard class for its target where that can
 * be had, and a document its MIMEType. A copy gets none, since its own attributes are to come.
 */
void uri_target_furnish(struct tree *tree, struct xml_node *interface, bool is_copy);

#endif
