/* Writing a table as CSV, cell by cell. */
#ifndef AMLFS_TABLE_WRITE_H
#define AMLFS_TABLE_WRITE_H

#include "amlfs/base/buffer.h"

enum table_style {
	/* Commas and line feeds. A cell is quoted only if it must be. */
	TABLE_CSV,
	/*
	 * A byte order mark, CRLF, and quotes around each cell. An apostrophe stands before a cell
	 * that a spreadsheet would run as a formula; table_read() takes it off again.
	 */
	TABLE_EXCEL
};

/* Set `out` and `style`, and leave the rest zero. */
struct table_writer {
	struct buffer *out;
	enum table_style style;
	size_t rows, cells; /* rows that are ended, and cells of the next */
};

/* NULL is an empty cell. */
void table_write_cell(struct table_writer *writer, const char *text);
void table_end_row(struct table_writer *writer);
/* Write `count` cells and end the row. */
void table_write_row(struct table_writer *writer, const char *const *cells, size_t count);

/* Whether `text`, after any apostrophes, begins as a formula does. A negative number does not. */
bool table_is_formula(const char *text);

#endif
