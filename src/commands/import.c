/* amlfs import: classes from another project, or from the built-in table. */
#include "amlfs/classes/import.h"
#include "amlfs/classes/source.h"
#include "amlfs/classes/supply.h"
#include "commands.h"

static enum exit_status import_standard(const struct task_run *run)
{
	struct project *project = run->editor->tree->project;

	list_each (const char, name, &run->task->operands)
		if (!supply_named(project, name))
			return task_fail(run, EXIT_USAGE, "no such standard class or library: '%s'",
					 name);

	size_t astray = supply_referenced(project, NULL);

	if (astray)
		task_fail(
			run, EXIT_FINE,
			"warning: paths to standard classes whose alias leads to no document are left as they are: %zu",
			astray);
	return EXIT_FINE;
}

static int open_and_import(const struct task_run *run, struct import *import, struct diag *why)
{
	const struct rope_piece *input = &run->task->input;

	if (source_open(input->bytes, input->size, &import->source, why))
		return -why->code;
	if (!store_is_container(import->source->project->store))
		return diag_fail(why, EINVAL, "expected a container as the input");
	if (source_convert(&import->source, run->editor->tree->project->root->version,
			   import->names, &import->notes, why))
		return -why->code;
	return import_classes(import, why);
}

static enum exit_status report(const struct task_run *run, const struct import *import, int err,
			       const struct diag *why)
{
	const char *source = run->task->operands.items[0];

	if (!err) {
		list_each (const char, note, &import->notes)
			task_fail(run, EXIT_FINE, "warning: %s", note);
		return EXIT_FINE;
	}
	if (err == -ENOENT)
		return task_fail(run, EXIT_USAGE, "%s: %s", source, why->text);
	for (size_t i = 0; !import->update && i < import->differences.count; i++) {
		text_add_printable(run->output, import->differences.items[i]);
		buffer_putc(run->output, '\n');
	}
	return task_refuse(run, source, why);
}

/* The first operand only names the source in messages. The input is the source, as a container. */
static enum exit_status import_source(const struct task_run *run)
{
	SCOPED(list) names = { 0 };
	SCOPED(import) import = { .editor = run->editor,
				  .names = &names,
				  .update = task_option(run->task, "update") };
	struct diag why;

	for (size_t i = 1; i < run->task->operands.count; i++)
		list_add(&names, run->task->operands.items[i]);

	int err = open_and_import(run, &import, &why);

	tree_free(import.source);
	return report(run, &import, err, &why);
}

enum exit_status perform_import(const struct task_run *run)
{
	if (!run->editor->tree->project->root->version)
		return task_fail(run, EXIT_USAGE, "the project is not a CAEX document");
	if (task_option(run->task, "standard"))
		return import_standard(run);
	if (!run->task->operands.count)
		return task_fail(run, EXIT_USAGE, "expected a source");
	return import_source(run);
}
