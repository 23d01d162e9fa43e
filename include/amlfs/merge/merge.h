/*
 * Three-way merge of one file, a document or a container. What THEIRS has changed since BASE is
 * applied to OURS, whose bytes stay wherever nothing changes. The result has no fault that neither
 * side had, and each change that it lacks is listed.
 */
#ifndef AMLFS_MERGE_MERGE_H
#define AMLFS_MERGE_MERGE_H

#include "amlfs/logic_merge/outcome.h"

/*
 * Fill `merge`, with the version of `winner` wherever there is a conflict. The trees must have
 * been opened standalone, and are good only for freeing afterwards. `base` is NULL if there is
 * none. Fails if the versions cannot be merged at all.
 */
int merge_trees(struct merge *merge, struct tree *base, struct tree *ours, struct tree *theirs,
		enum merge_side winner, struct diag *why);
void merge_release(struct merge *merge);

/* List the conflicts, each after `word`. */
void merge_write_conflicts(struct buffer *out, const struct merge *merge, const char *word,
			   bool colour);

#endif
