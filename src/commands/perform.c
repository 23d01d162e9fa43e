/* Choosing the command that a task names. */
#include "commands.h"

static const struct task_command {
	const char *name;
	enum exit_status (*perform)(const struct task_run *run);
	bool edits;
} commands[] = {
#define READS(name) { #name, perform_##name, false },
#define EDITS(name) { #name, perform_##name, true },
#include "tasks.def"
};

static const struct task_command *command_of(const struct task *task)
{
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		if (text_equal(task->command, commands[i].name))
			return &commands[i];
	return NULL;
}

bool task_edits(const struct task *task)
{
	const struct task_command *command = command_of(task);

	return command && command->edits && !task_option(task, "dry-run");
}

static enum exit_status dispatch(struct task_run *run)
{
	const struct task *task = run->task;
	const struct task_command *command = command_of(task);

	run->directory = task_find(run, task->directory);
	if (!run->directory)
		return EXIT_USAGE;
	if (run->directory->form != FORM_DIRECTORY)
		return task_fail(run, EXIT_USAGE, "not a directory: '%s'", task->directory);
	if (!command)
		return task_fail(run, EXIT_USAGE, "the mount does not know the command '%s'",
				 task->command);
	return command->edits ? perform_as_edit(run, command->perform) : command->perform(run);
}

void task_perform(const struct task *task, struct editor *editor, struct task_result *result)
{
	struct task_run run = { task, editor, editor->tree->root, &result->output,
				&result->messages };

	result->status = dispatch(&run);
}
