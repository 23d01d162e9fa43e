/* Private to the layer: the items of a grouped diff. */
#ifndef AMLFS_DIFF_DIFF_ROWS_H
#define AMLFS_DIFF_DIFF_ROWS_H

#include "amlfs/diff/diff.h"
#include "outline.h"

/* One change, which the items above it lead to, with its values. */
void row_write(struct outline *outline, size_t depth, const struct change *change);
/* A number that is the same for changes that one item can count together; 0 if none can. */
uint64_t row_series_key(const struct change *change);
/* The changes of such a series. */
void row_write_series(struct outline *outline, size_t depth, const struct list *changes);

#endif
