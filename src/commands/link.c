/* amlfs link: joining two interfaces. */
#include "amlfs/edit/link.h"
#include "commands.h"
#include "link_end.h"

static void print_path(const struct task_run *run, const struct xml_node *link)
{
	if (task_option(run->task, "dry-run"))
		return;
	tree_sync(run->editor->tree);
	entry_add_path(run->output, tree_entry_of(run->editor->tree, link));
	buffer_putc(run->output, '\n');
}

static enum exit_status keep_link(const struct task_run *run, const struct xml_node *link,
				  const char *name)
{
	if (name && !text_equal(name, caex_name(link)))
		return task_fail(run, EXIT_FOUND, "they are linked already, by '%s'; mv renames it",
				 caex_name(link));
	print_path(run, link);
	return task_fail(run, EXIT_FINE, "they are linked already, by '%s'", caex_name(link));
}

/* It is judged here, so that no path is printed for a link that is refused. */
static enum exit_status add_link(const struct task_run *run, const struct new_link *wanted,
				 size_t mark)
{
	const struct xml_node *holder = link_holder(wanted->a, wanted->b);
	SCOPED(linker) linker = { 0 };
	struct xml_node *link;
	struct diag why;

	if ((holder &&
	     editor_check_writable(run->editor, tree_entry_of(run->editor->tree, holder), &why)) ||
	    link_add(&linker, wanted, &link, &why) ||
	    transaction_check(run->editor, mark, 0, CHECK_EDIT, &why))
		return task_refuse(run, NULL, &why);
	print_path(run, link);
	return EXIT_FINE;
}

static enum exit_status find_ends(const struct task_run *run, struct new_link *wanted)
{
	wanted->a = link_end_find(run, run->task->operands.items[0]);
	wanted->b = link_end_find(run, run->task->operands.items[1]);
	if (!wanted->a || !wanted->b)
		return EXIT_USAGE;

	if (wanted->a == wanted->b)
		return EXIT_FINE;

	enum exit_status status = link_ends_check(run, wanted->a, wanted->b);

	if (!status)
		status = link_end_settle(run, &wanted->a);
	return status ? status : link_end_settle(run, &wanted->b);
}

enum exit_status perform_link(const struct task_run *run)
{
	struct new_link wanted = { .name = task_option(run->task, "name") };
	size_t mark = transaction_begin(run->editor);
	struct diag why;

	if (run->task->operands.count != 2)
		return task_fail(run, EXIT_USAGE, "expected two ends");
	if (wanted.name && !*wanted.name)
		return task_fail(run, EXIT_USAGE, "--name is empty");
	if (wanted.name && xml_check_text(wanted.name, strlen(wanted.name), false, &why))
		return task_fail(run, EXIT_USAGE, "--name: %s", why.text);

	enum exit_status status = find_ends(run, &wanted);

	if (status)
		return status;
	if (wanted.a == wanted.b)
		return task_fail(run, EXIT_FOUND, "both ends are '%s'", caex_name(wanted.a));

	const struct xml_node *link = link_between(wanted.a, wanted.b);

	return link ? keep_link(run, link, wanted.name) : add_link(run, &wanted, mark);
}
