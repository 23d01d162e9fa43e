/*
 * Commands that take PROJECT|DIR. One run of such a command is a task: plain data, which is carried
 * out on a project that the CLI has opened, or sent to a mount and carried out on its live tree.
 *
 * A daemon may do this for another user. So the code of this layer never opens a file by a name
 * from the task, prints nothing and reads no environment. The CLI reads input files and prints.
 */
#ifndef AMLFS_COMMANDS_TASK_H
#define AMLFS_COMMANDS_TASK_H

#include "amlfs/base/exit_status.h"
#include "amlfs/edit/editor.h"

/* It owns nothing but its lists, and its strings hold no NUL. */
struct task {
	const char *command;
	const char *directory; /* the path from the root at which it starts */
	struct list operands;  /* those after PROJECT|DIR */
	struct list options;   /* "name=argument", by their long names */
	struct rope_piece input;
};

struct task_result {
	enum exit_status status;
	struct buffer output;	/* any bytes, for stdout */
	struct buffer messages; /* lines for stderr, without "amlfs: " */
};

/* What a command's function is given. */
struct task_run {
	const struct task *task;
	struct editor *editor;
	struct entry *directory;
	struct buffer *output, *messages;
};

/* Whether its command edits, and it has no option "dry-run". */
bool task_edits(const struct task *task);
/* Carry it out. A command trusts nothing in the task: anyone can write to .amlfs/control. */
void task_perform(const struct task *task, struct editor *editor, struct task_result *result);
void task_release(struct task *task);
void task_result_release(struct task_result *result);

/* The last argument given for an option: "" if it takes none, NULL if it is absent. */
const char *task_option(const struct task *task, const char *name);
/* Add a message, and return `status`. */
enum exit_status task_fail(const struct task_run *run, enum exit_status status, const char *format,
			   ...) PRINTF_LIKE(3, 4);
/* Add a message for a refusal of `subject`, which may be NULL, and return EXIT_FOUND. */
enum exit_status task_refuse(const struct task_run *run, const char *subject,
			     const struct diag *why);
/*
 * The entry at `path`, from the starting directory or else from the root; NULL after a message.
 * A symlink of a view stands for its target, and a mirror for itself.
 */
struct entry *task_find(const struct task_run *run, const char *path);

/* The directory in which `path` would stand, and its last name, parsed; NULL after a message. */
struct entry *task_find_place(const struct task_run *run, const char *path, struct name *name);

#endif
