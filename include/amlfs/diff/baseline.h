/* Which findings of a project an earlier version of it had too. */
#ifndef AMLFS_DIFF_BASELINE_H
#define AMLFS_DIFF_BASELINE_H

#include "amlfs/check/check.h"

/* A project and what was found in it. The checker must list repeats. */
struct checked {
	const struct project *project;
	const struct checker *checker;
};

/*
 * Add to the set `known` the findings of `new` that are not new. Each finding of `old` accounts for
 * one of the same rule at the same object, and for the same fault in each added object that
 * resembles its own.
 */
void baseline_find_known(struct checked old, struct checked new, struct map *known);

#endif
