/* Private to the layer: the steps of editor_copy_as_planned(). */
#ifndef AMLFS_EDIT_COPY_STEPS_H
#define AMLFS_EDIT_COPY_STEPS_H

#include "amlfs/edit/copy.h"

/* What is to be copied. It starts zeroed. */
struct copy_extent {
	struct list objects; /* the original, then what belongs to it; none lies in another */
	struct list links;   /* outside those, with an end in them */
	struct map inside;   /* every node in `objects` */
};

/* copy_extent.c */
void copy_extent_find(struct copy_extent *extent, const struct copy_plan *plan);
void copy_extent_release(struct copy_extent *extent);

/*
 * copy_rewrite.c: logged changes to `copies`, the tops of all that has been copied. The first has
 * its name already.
 */
int copy_rewrite_names(const struct list *copies, const struct list *replacements,
		       struct diag *why);
void copy_rewrite_values(const struct list *copies, const struct list *replacements);
int copy_move_addresses(const struct list *copies, long long bytes, struct diag *why);
/* A new string: `text` with the replacements made. */
NEVER_NULL char *copy_replaced(const char *text, const struct list *replacements);

#endif
