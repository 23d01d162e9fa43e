/*
 * Reading a table as people save it: with commas, semicolons, tabs or bars, or a `sep=` line; in
 * UTF-8, UTF-16 or Windows-1252; with any line ends, a title above the header, and empty rows.
 */
#ifndef AMLFS_TABLE_READ_H
#define AMLFS_TABLE_READ_H

#include "amlfs/base/arena.h"
#include "amlfs/base/diag.h"
#include "amlfs/base/list.h"

struct table_cell {
	const char *text;  /* with line feeds for line ends, and no apostrophe before a formula */
	const char *exact; /* only unquoted */
};

struct table_row {
	size_t line; /* on which it starts, from 1 */
	struct table_cell *cells;
	size_t count;
	/* Why its cells cannot be matched to the columns, or NULL. The caller must report it. */
	const char *fault;
};

/* A zeroed table is empty. All of its text is UTF-8. */
struct table {
	struct table_row header; /* its cells are trimmed, and "" for a column without a name */
	struct list rows;	 /* each `struct table_row` below it that is not empty */
	char separator;
	struct arena arena;
};

struct table_source {
	const char *name; /* for messages, which begin "NAME:LINE: " or "NAME: " */
	const char *bytes;
	size_t size;
	/* The header is the first row with one of these, in any letter case. NULL ends them. */
	const char *const *header_names;
};

/* Release the table after a failure too. */
int table_read(struct table *table, const struct table_source *source, struct diag *why);
void table_release(struct table *table);

/* The place of the column of this name, else of the first in another letter case; else -1. */
int table_column(const struct table *table, const char *name);
/* The text of a cell; "" if `column` is -1 or the row ends before it. */
NEVER_NULL const char *table_text(const struct table_row *row, int column);
/* Whether the cell is what table/write.h makes of `value`, line ends apart. NULL is as "". */
bool table_cell_is(const struct table_row *row, int column, const char *value);

#endif
