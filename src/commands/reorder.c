/* amlfs reorder: changing an object's place among its siblings. */
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "commands.h"

static struct entry *find_object(const struct task_run *run, const char *path)
{
	struct entry *entry = task_find(run, path);

	if (!entry || (entry->node && entry->node->parent && entry->type != ENTRY_LIBRARIES))
		return entry;
	task_fail(run, EXIT_USAGE, "not an object that has siblings: '%s'", path);
	return NULL;
}

/* A name alone is that of a sibling, wherever the command is run. */
static struct entry *find_other(const struct task_run *run, struct entry *entry, const char *path)
{
	struct task_run beside = *run;

	if (!strchr(path, '/') || !strchr(path, '/')[1])
		beside.directory = entry->parent;
	return find_object(&beside, path);
}

/* Among namesakes, the first is the one that a name means. */
static int reorder(struct xml_node *node, struct xml_node *before, struct diag *why)
{
	SCOPED(references) incoming = { 0 };

	if (before == node || before == node->next)
		return 0;
	follow_capture_incoming(node, &incoming);
	xml_each_child (sibling, node->parent)
		if (sibling != node && sibling->kind == node->kind &&
		    text_equal(caex_name(sibling), caex_name(node)))
			follow_capture_incoming(sibling, &incoming);
	xml_place(edit_log(node), node, node->parent, before);
	return follow_repair(&incoming, why);
}

enum exit_status perform_reorder(const struct task_run *run)
{
	const char *before = task_option(run->task, "before"),
		   *after = task_option(run->task, "after");
	const struct list *operands = &run->task->operands;
	struct diag why;

	if (operands->count != 1 || !before == !after)
		return task_fail(run, EXIT_USAGE, "expected one entry, and --before or --after");

	struct entry *entry = find_object(run, operands->items[0]);
	const struct entry *other = entry ? find_other(run, entry, text_or(before, after)) : NULL;

	if (!other)
		return EXIT_USAGE;
	if (other->node->parent != entry->node->parent)
		return task_fail(run, EXIT_FOUND,
				 "'%s' and '%s' are in different directories; mv moves an object",
				 entry->name, other->name);
	if (other->node->kind != entry->node->kind)
		return task_fail(run, EXIT_FOUND,
				 "CAEX fixes the order of the %s '%s' and the %s '%s'",
				 caex_rules[entry->node->kind].noun, entry->name,
				 caex_rules[other->node->kind].noun, other->name);
	if (other->node == entry->node)
		return EXIT_FINE;
	if (editor_check_writable(run->editor, entry, &why) ||
	    reorder(entry->node, before ? other->node : other->node->next, &why))
		return task_refuse(run, entry->name, &why);
	/* A diff does not show the order of siblings. */
	if (task_option(run->task, "dry-run")) {
		SCOPED(buffer) line = { 0 };

		entry_add_path(&line, entry);
		buffer_printf(&line, ": %s %s", before ? "before" : "after", other->name);
		buffer_puts(run->output, "placed   ");
		text_add_printable(run->output, line.data);
		buffer_putc(run->output, '\n');
	}
	return EXIT_FINE;
}
