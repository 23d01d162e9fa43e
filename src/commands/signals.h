/*
 * Private to `amlfs signals --apply`, which works in three steps: it finds the signal of each row,
 * plans what becomes of the tags, and edits. A bad row keeps its first fault, and is skipped.
 */
#ifndef AMLFS_COMMANDS_SIGNALS_H
#define AMLFS_COMMANDS_SIGNALS_H

#include "amlfs/caex/apc.h"
#include "amlfs/report/signals.h"
#include "amlfs/table/read.h"
#include "commands.h"

struct io_row {
	const struct table_row *source;
	char *cells[SIGNAL_COLUMNS]; /* trimmed, but for the comment; "" for an absent column */
	char *fault, *warning;
	const struct signal *signal; /* NULL for a new tag without a channel */
	/* The plan. */
	struct xml_node *tag;	      /* NULL if there is none, or none yet */
	bool changes[SIGNAL_COLUMNS]; /* of the tag's name, type and comment */
	bool is_new, links, unlinks;
	bool frees_name;	      /* another row gives the tag's old name to another tag */
	struct xml_node *tag_table;   /* for a new tag */
	const struct xml_node *model; /* a tag to imitate, or NULL */
};

struct io_list {
	struct editor *editor;
	struct signals signals;
	struct table table;
	int columns[SIGNAL_COLUMNS]; /* places in the table, or -1 */
	struct list rows;	     /* of `struct io_row` */
};

void io_row_fail(struct io_row *row, const char *format, ...) PRINTF_LIKE(2, 3);
/* Whether the table has the column, and the row has something other than `value` there. */
bool io_row_differs(const struct io_list *list, const struct io_row *row, enum signal_column column,
		    const char *value);

void io_list_match(struct io_list *list);
void io_list_plan(struct io_list *list);
void io_list_edit(struct io_list *list);

#endif
