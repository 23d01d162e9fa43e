/* Running a command that takes PROJECT|DIR: see amlfs/commands/task.h. */
#ifndef AMLFS_SHELL_TASK_H
#define AMLFS_SHELL_TASK_H

#include "amlfs/base/buffer.h"
#include "amlfs/shell/command.h"

#define DRY_RUN_OPTION                                                                             \
	{                                                                                          \
		"dry-run", 0, NULL, "print the changes as diff does, and make none"                \
	}

struct task_plan {
	const char *name;      /* of the task, if it is not that of the command */
	const char *root;      /* the argument of --root, or NULL */
	bool is_mount_only;    /* there is no PROJECT|DIR: the first operand, or else the working
				  directory, is in a mount */
	int path_count;	       /* how many operands after PROJECT|DIR name entries */
	unsigned path_options; /* a bit for each option that names one, by its place in the table */
	const struct buffer *input; /* may be NULL */
};

/*
 * Make a task of the command line, have it carried out where its first operand says, and print the
 * result. Returns the exit status.
 */
int task_execute(const struct invocation *call, const struct task_plan *plan);
/* The same, with the file at `path` as the input; "-" is standard input. */
int task_execute_with_table(const struct invocation *call, struct task_plan plan, const char *path);

#endif
