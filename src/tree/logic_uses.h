/* Private to the layer: what is derived from the code of a logic document. */
#ifndef AMLFS_TREE_LOGIC_USES_H
#define AMLFS_TREE_LOGIC_USES_H

#include "amlfs/logic/uses.h"
#include "amlfs/tree/tree.h"

/* The names of the document that has `item`. They are valid until the next call. */
NEVER_NULL const struct logic_names *logic_names_around(struct tree *tree,
							const struct logic_item *item);
/* Append the path from `directory` to the entry that shows `item`, or "?". */
void logic_add_path_to(struct tree *tree, struct buffer *out, const struct entry *directory,
		       struct logic_item *item);

#endif
