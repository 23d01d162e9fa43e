/*
 * The steps of the SFC that a timed chart becomes. Steps that share a successor share all of
 * them, so one transition serves each such group.
 */
#ifndef AMLFS_TRANSFORM_SFC_PLAN_H
#define AMLFS_TRANSFORM_SFC_PLAN_H

#include "refining.h"

struct sfc_step {
	const struct logic_item *item; /* NULL for a step that is added */
	const char *name;
	double start, end; /* in seconds */
	struct list before, after;
	size_t row, column;
	size_t awaited;		   /* private */
	size_t id, source, branch; /* free for the writer */
};

struct sfc_plan {
	struct list steps; /* the initial one first */
	struct arena arena;
	struct map names;
};

/* `plan` is zeroed. This fails for a time that cannot be read, and for a cycle. */
int sfc_plan_make(struct sfc_plan *plan, const struct logic_item *pou, struct refined *result,
		  struct diag *why);
/* An identifier like `name` that the plan has not given out yet. */
const char *sfc_plan_name(struct sfc_plan *plan, const char *name);
void sfc_plan_release(struct sfc_plan *plan);

#endif
