/* Private to the layer: from the bytes of a table's file to UTF-8. */
#ifndef AMLFS_TABLE_DECODE_H
#define AMLFS_TABLE_DECODE_H

#include "amlfs/base/buffer.h"
#include "amlfs/table/read.h"

/* Append the text, which then holds no NUL. A byte order mark stays. */
int table_decode(const struct table_source *source, struct buffer *text, struct diag *why);
/* The length of the line end at `text`: 0, 1 or 2. */
size_t table_line_end(const char *text);

#endif
