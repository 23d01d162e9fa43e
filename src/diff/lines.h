/* The lines in which two texts differ. */
#ifndef AMLFS_DIFF_LINES_H
#define AMLFS_DIFF_LINES_H

#include "amlfs/base/buffer.h"

/* Append each line that only `old` has after "-", and each that only `new` has after "+". */
void lines_add_difference(struct buffer *out, const char *old, const char *new, bool colour);

#endif
