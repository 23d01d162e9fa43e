/* amlfs instantiate --update: bringing instances up to date with their classes. */
#include "amlfs/caex/reference.h"
#include "amlfs/classes/update.h"
#include "commands.h"

/* A directory such as @system-units stands for its libraries. */
static void add_tops(const struct entry *directory, struct list *tops)
{
	if (directory->type == ENTRY_LIBRARIES) {
		caex_each (library, directory->node, directory->library_kind)
			list_add(tops, library);
	} else if (directory->node) {
		list_add(tops, directory->node);
	}
}

static void tell_of_unresolved(const struct task_run *run, const struct list *elements)
{
	const struct xml_node *first = elements->count ? elements->items[0] : NULL;

	if (elements->count == 1)
		task_fail(run, EXIT_FINE, "'%s' is not updated: its class '%s' was not found",
			  caex_name(first), reference_text(first, SLOT_CLASS));
	else if (first)
		task_fail(
			run, EXIT_FINE,
			"'%s' and %zu more are not updated: their classes, such as '%s', were not found",
			caex_name(first), elements->count - 1, reference_text(first, SLOT_CLASS));
}

enum exit_status perform_update_instances(const struct task_run *run)
{
	struct tree *tree = run->editor->tree;
	bool is_whole = run->directory == tree->root;
	SCOPED(list) unresolved = { 0 };
	SCOPED(list) tops = { 0 };
	struct update_options options = {
		.described = task_option(run->task, "from") ? &run->task->input : NULL,
		.prune = task_option(run->task, "prune"),
		.unresolved = &unresolved,
	};
	struct diag why;

	add_tops(run->directory, &tops);
	if (!run->directory->node)
		return task_fail(
			run, EXIT_USAGE,
			"expected a CAEX project, or a hierarchy, element, library or class in one");
	if (is_whole ? update_all_instances(run->editor, &options, &why)
		     : update_instances(run->editor, &tops, &options, &why))
		return task_refuse(run, NULL, &why);
	tell_of_unresolved(run, &unresolved);
	return EXIT_FINE;
}
