/* What every merge has, of a logic document or of a project: its versions and its outcome. */
#ifndef AMLFS_LOGIC_MERGE_OUTCOME_H
#define AMLFS_LOGIC_MERGE_OUTCOME_H

#include "amlfs/diff/diff.h"

enum version {
	IN_BASE,
	IN_OURS,
	IN_THEIRS,
	VERSION_COUNT
};

enum merge_side {
	MERGE_OURS,
	MERGE_THEIRS
};

struct conflict {
	const char *path; /* in the result; if it is not there, on the side that has it */
	const char *key;  /* of the property, or NULL */
	const char *reason;
	struct shown_value base, sides[2];
	bool has_no_values; /* it is about a fault of the result, and the reason says all */
};

/* Zeroed to begin with. */
struct merge {
	struct buffer result;  /* the merged file */
	struct list conflicts; /* struct conflict */
	struct list notes;     /* messages on what was left behind, or has a new number */
	struct arena arena;
};

#endif
