/* Telling what a person has changed in a cell from what a spreadsheet has done to it. */
#ifndef AMLFS_TABLE_SPELLING_H
#define AMLFS_TABLE_SPELLING_H

#include "amlfs/base/buffer.h"
#include "amlfs/table/read.h"
#include "amlfs/xml/datatype.h"

/* What a cell is read against. */
struct spelling {
	const struct datatype *type; /* may be NULL */
	const char *old;	     /* the present value, or "" */
	bool has_decimal_commas;     /* as table_has_decimal_commas() says */
	bool is_trusted;	     /* take even what looks like a spreadsheet's damage */
};

/* Whether some number in the table can only be read with a decimal comma. */
bool table_has_decimal_commas(const struct table *table);
/*
 * Append the value that `text` means, which is `old` if it only spells that in another way.
 * Fails if it is ambiguous or damaged. Whether the type accepts it is not checked.
 */
int spelling_read(const struct spelling *spelling, const char *text, struct buffer *value,
		  struct diag *why);

#endif
