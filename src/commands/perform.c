/* Choosing the command that a task names. */
#include "commands.h"

static const struct {
	const char *name;
	enum exit_status (*perform)(const struct task_run *run);
} commands[] = {
	{ "trace", perform_trace },
};

static enum exit_status dispatch(struct task_run *run)
{
	const struct task *task = run->task;

	run->directory = task_find(run, task->directory);
	if (!run->directory)
		return EXIT_USAGE;
	if (run->directory->form != FORM_DIRECTORY)
		return task_fail(run, EXIT_USAGE, "not a directory: '%s'", task->directory);
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		if (text_equal(task->command, commands[i].name))
			return commands[i].perform(run);
	return task_fail(run, EXIT_USAGE, "the mount does not know the command '%s'",
			 task->command);
}

void task_perform(const struct task *task, struct editor *editor, struct task_result *result)
{
	struct task_run run = { task, editor, editor->tree->root, &result->output,
				&result->messages };

	result->status = dispatch(&run);
}
