/* What every command needs: its options, its paths, and a way to fail. */
#include "amlfs/commands/task.h"

void task_release(struct task *task)
{
	list_release(&task->operands);
	list_release(&task->options);
}

void task_result_release(struct task_result *result)
{
	buffer_release(&result->output);
	buffer_release(&result->messages);
}

const char *task_option(const struct task *task, const char *name)
{
	const char *argument = NULL;

	list_each (const char, option, &task->options)
		if (text_starts_with(option, name) && option[strlen(name)] == '=')
			argument = option + strlen(name) + 1;
	return argument;
}

enum exit_status task_fail(const struct task_run *run, enum exit_status status, const char *format,
			   ...)
{
	SCOPED(buffer) message = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&message, format, arguments);
	va_end(arguments);
	text_add_printable(run->messages, buffer_string(&message));
	buffer_putc(run->messages, '\n');
	return status;
}

static struct entry *through_view(struct tree *tree, struct entry *entry)
{
	SCOPED(buffer) target = { 0 };
	struct diag why;
	bool missing;

	if (!entry || entry->type != ENTRY_PROVIDED || entry->form != FORM_SYMLINK)
		return entry;
	tree_read(tree, entry, &target, &why);
	return tree_follow(tree, entry->parent, buffer_string(&target), &missing);
}

struct entry *task_find(const struct task_run *run, const char *path)
{
	struct tree *tree = run->editor->tree;
	bool missing;
	struct entry *entry = tree_follow(tree, run->directory, path, &missing);

	entry = through_view(tree, entry ? entry : tree_follow(tree, tree->root, path, &missing));
	if (entry && *path)
		return entry;
	task_fail(run, EXIT_USAGE, "no such path in the project: '%s'", path);
	return NULL;
}

struct entry *task_find_place(const struct task_run *run, const char *path, struct name *name)
{
	SCOPED_STRING folder = xstrdup(path);

	while (text_ends_with(folder, "/"))
		*strrchr(folder, '/') = '\0';

	char *slash = strrchr(folder, '/');

	name_parse(name, slash ? slash + 1 : folder);
	if (slash)
		slash[1] = '\0';

	struct entry *directory = slash ? task_find(run, folder) : run->directory;

	if (!directory || (*name->stem && directory->form == FORM_DIRECTORY))
		return directory;
	task_fail(run, EXIT_USAGE, "no place for a new entry: '%s'", path);
	return NULL;
}

enum exit_status task_refuse(const struct task_run *run, const char *subject,
			     const struct diag *why)
{
	SCOPED_STRING rule = why->rule ? xasprintf(" [%s]", why->rule) : xstrdup("");

	return task_fail(run, EXIT_FOUND, "%s%s%s%s", text_or(subject, ""), subject ? ": " : "",
			 why->text, rule);
}
