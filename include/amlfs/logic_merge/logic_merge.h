/* Three-way merge of one logic document. */
#ifndef AMLFS_LOGIC_MERGE_LOGIC_MERGE_H
#define AMLFS_LOGIC_MERGE_LOGIC_MERGE_H

#include "amlfs/logic_merge/outcome.h"

/*
 * Merge three files into `out`, which may be one of them, and add conflicts and notes to `merge`.
 * An empty base is none. `place` is the document's path in the tree, or "". Returns false, having
 * done nothing, if they are not logic documents of one format or cannot be merged in parts.
 */
bool logic_merge(struct merge *merge, const struct buffer *bytes, const char *place,
		 enum merge_side winner, struct buffer *out);

#endif
