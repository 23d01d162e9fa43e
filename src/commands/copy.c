/* amlfs copy: an object, with what belongs to it, as one edit. */
#include "amlfs/edit/copy.h"
#include "commands.h"

#define REPLACE_OPTION "replace="

static enum exit_status read_replacements(const struct task_run *run, struct list *replacements)
{
	struct diag why;

	list_each (const char, option, &run->task->options) {
		if (!text_starts_with(option, REPLACE_OPTION))
			continue;

		const char *pair = option + strlen(REPLACE_OPTION);

		if (*pair == '=' || !strchr(pair, '='))
			return task_fail(run, EXIT_USAGE, "--replace '%s': expected OLD=NEW", pair);
		if (xml_check_text(pair, strlen(pair), false, &why))
			return task_fail(run, EXIT_USAGE, "--replace '%s': %s", pair, why.text);
		list_add(replacements, pair);
	}
	return EXIT_FINE;
}

static enum exit_status read_offset(const struct task_run *run, long long *bytes)
{
	const char *text = text_or(task_option(run->task, "address-offset"), "0");
	char *end;

	*bytes = strtoll(text, &end, 10);
	if (end == text || *end || *bytes < INT32_MIN || *bytes > INT32_MAX)
		return task_fail(run, EXIT_USAGE,
				 "--address-offset '%s': expected a whole number of bytes", text);
	return EXIT_FINE;
}

static bool is_object(const struct entry *entry)
{
	return (entry->type == ENTRY_OBJECT || entry->type == ENTRY_VALUE ||
		entry->type == ENTRY_RECORD || entry->type == ENTRY_MIRROR) &&
	       entry->node && entry->node->parent;
}

/* From the root, or from outside the mount, a name alone can only mean a sibling. */
static struct entry *find_place(const struct task_run *run, struct entry *source, const char *path,
				struct name *name)
{
	struct task_run beside = *run;

	if (run->directory == run->editor->tree->root && !strchr(path, '/'))
		beside.directory = source->parent;
	return task_find_place(&beside, path, name);
}

static enum exit_status copy(const struct task_run *run, struct copy_plan plan)
{
	const char *from = run->task->operands.items[0], *to = run->task->operands.items[1];
	struct entry *source = task_find(run, from);
	SCOPED(name) name = { 0 };
	struct xml_node *made;
	struct diag why;

	if (!source)
		return EXIT_USAGE;
	if (!is_object(source))
		return task_fail(run, EXIT_USAGE, "not a CAEX object: '%s'; cp copies files", from);
	plan.original = source->node;
	plan.directory = find_place(run, source, to, &name);
	plan.name = &name;
	if (!plan.directory)
		return EXIT_USAGE;
	if (plan.directory->type != ENTRY_OBJECT && plan.directory->type != ENTRY_LIBRARIES)
		return task_fail(run, EXIT_USAGE, "no place for a CAEX object: '%s'", to);
	if (editor_copy_as_planned(run->editor, &plan, &made, &why))
		return task_refuse(run, name.stem, &why);
	return EXIT_FINE;
}

enum exit_status perform_copy(const struct task_run *run)
{
	struct copy_plan plan = { .links = task_option(run->task, "links"),
				  .follow = task_option(run->task, "follow") };

	if (run->task->operands.count != 2)
		return task_fail(run, EXIT_USAGE, "expected a source and a new path");

	enum exit_status status = read_offset(run, &plan.address_offset);

	if (!status)
		status = read_replacements(run, &plan.replacements);
	if (!status)
		status = copy(run, plan);
	list_release(&plan.replacements);
	return status;
}
