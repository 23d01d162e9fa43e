/*
 * A column of a table of objects: a path from the row's object, whose steps are
 *
 *   NAME      a member, by its entry's name; ".d" and a suffix such as ".interface" may be left out
 *   ..        the object above
 *   ^ROLE     the nearest object above that has this role
 *   peer, a, b, target, mirror
 *             what that key leads to, unless it is the last step
 *
 * The last step may be a key, or "value" or "path". These words win over a member of their name
 * wherever they apply; after "./" or "X.d/" a step is always a member. A column that ends on an
 * attribute gives its value, and on another object its name.
 */
#ifndef AMLFS_REPORT_COLUMN_H
#define AMLFS_REPORT_COLUMN_H

#include "amlfs/tree/property.h"

struct column {
	char *text; /* as it was given */
	struct list steps;
	bool any_case; /* set it to accept a step in another letter case, if only one thing fits */
	bool is_effective; /* set it to read inherited members, values and properties too */
};

enum cell_kind {
	CELL_VALUE,  /* of the attribute */
	CELL_KEY,    /* KEY_NAME is there for every object, though a record seldom has it */
	CELL_PATH,   /* from the root; it cannot be set */
	CELL_ABSENT, /* `entry` is as far as the column leads */
};

/* What a column stands for in one row. subject_of() its entry has the node and the properties. */
struct cell {
	enum cell_kind kind;
	struct entry *entry;
	enum key key; /* of CELL_KEY */
	size_t step;  /* of CELL_ABSENT: the index of the step that leads nowhere */
	/* Only in an effective column: see caex/effective.h. It is empty for a key that is not
	 * inherited. */
	struct list sources;
};

/* Zeroed, it is empty. */
struct cells {
	struct cell *items;
	size_t count, capacity;
};

/* `column` must be released even on failure. */
int column_parse(struct column *column, const char *text, struct diag *why);
void column_release(struct column *column);

/* Append at least one cell, and several where a step has several peers or targets. */
void column_locate(struct tree *tree, const struct column *column, struct entry *row,
		   struct cells *cells);
void cells_release(struct cells *cells);
/* Append a cell's text, the values of a list joined by line feeds. False if it has none. */
bool cell_read(struct tree *tree, const struct cell *cell, struct buffer *out);
/* Both in one: the texts of the row's cells, joined by line feeds. False if there is none. */
bool column_read(struct tree *tree, const struct column *column, struct entry *row,
		 struct buffer *out);

#endif
