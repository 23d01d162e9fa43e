/* Comparing and merging sequences of strings, such as the lines of a text. */
#ifndef AMLFS_DIFF_SEQUENCE_H
#define AMLFS_DIFF_SEQUENCE_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/list.h"

#define SEQUENCE_GONE SIZE_MAX

/* For each string of `old`, its index in `new` or SEQUENCE_GONE. To be freed. */
NEVER_NULL size_t *sequence_align(const struct list *old, const struct list *new);

/* Three texts, and what comes of them. Zeroed but for the input. */
struct line_merge {
	const char *base, *sides[2];
	unsigned winner; /* the side whose lines are taken where both have changed them */
	struct buffer result;
	size_t clash_count;
	struct buffer clash_base, clash_sides[2]; /* the lines of the clashes */
};

void line_merge_run(struct line_merge *merge);
void line_merge_release(struct line_merge *merge);

#endif
