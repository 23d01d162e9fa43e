/* Private to the layer: the steps of amlfs set. */
#ifndef AMLFS_COMMANDS_SET_H
#define AMLFS_COMMANDS_SET_H

#include "amlfs/report/column.h"
#include "commands.h"

/* What one cell of the table asks for. */
struct setting {
	size_t line;
	const char *label; /* its row and column, for messages */
	struct cell cell;
	struct subject subject;
	const char *old, *value; /* "" for none */
	const char *refusal;
	bool is_made;
};

/* set_row.c: finding the object of a row. */

enum row_key {
	ROW_BY_PATH,
	ROW_BY_ID,
	ROW_BY_NAME
};

/* Set the first two members, and zero the rest. */
struct row_finder {
	const struct task_run *run;
	enum row_key key;
	struct map names;
	struct arena arena;
};

/* NULL after filling `why`, whose code is ENOENT if nothing answers to `text`. */
struct entry *row_find(struct row_finder *finder, const char *text, struct diag *why);
void row_finder_release(struct row_finder *finder);

/* set_apply.c: make the changes, and give each setting that cannot be made its `refusal`. */
void settings_apply(struct editor *editor, const struct list *settings, struct arena *strings);

#endif
