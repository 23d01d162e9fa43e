/* Private to the layer: what is derived from the code of a logic document. */
#ifndef AMLFS_TREE_LOGIC_USES_H
#define AMLFS_TREE_LOGIC_USES_H

#include "amlfs/logic/trace.h"
#include "amlfs/tree/tree.h"

/* The names of the document that has `item`. They are valid until the next call. */
NEVER_NULL const struct logic_names *logic_names_around(struct tree *tree,
							const struct logic_item *item);
/* The same for the uses of its variables. */
NEVER_NULL const struct logic_trace *logic_trace_around(struct tree *tree,
							const struct logic_item *item);
NEVER_NULL struct part *logic_part_with(const struct logic_item *item);

#endif
