/* Running a command that takes PROJECT|DIR: see amlfs/commands/task.h. */
#ifndef AMLFS_CLI_TASK_H
#define AMLFS_CLI_TASK_H

#include "amlfs/base/buffer.h"
#include "command.h"

struct task_plan {
	const char *root;	    /* the argument of --root, or NULL */
	int path_count;		    /* how many operands after PROJECT|DIR name entries */
	const struct buffer *input; /* may be NULL */
};

/*
 * Make a task of the command line, have it carried out where its first operand says, and print the
 * result. Returns the exit status.
 */
int task_execute(const struct invocation *call, const struct task_plan *plan);

#endif
