/* All or nothing, and --dry-run, for every command that edits. */
#include "amlfs/diff/diff.h"
#include "commands.h"

static bool has_changed_parts(const struct editor *editor, struct part_marks marks)
{
	return store_layout_mark(editor->tree->project->store) != marks.layout;
}

/* The command gets an editor whose steps neither stand nor are saved by themselves. */
static enum exit_status make_changes(const struct task_run *run,
				     enum exit_status (*perform)(const struct task_run *run))
{
	const struct editor_listener *listener = &run->editor->listener;
	struct editor editor = { .tree = run->editor->tree,
				 .listener = { .removing = listener->removing,
					       .context = listener->context } };
	struct task_run inner = *run;

	inner.editor = &editor;

	enum exit_status status = perform(&inner);

	tree_sync(editor.tree);
	return status;
}

static void take_back(struct editor *editor, struct part_marks marks)
{
	struct diag ignored;

	if (has_changed_parts(editor, marks))
		transaction_commit_parts(editor, marks, -ECANCELED, &ignored);
	else
		transaction_abort(editor, marks.log);
	project_load_references(editor->tree->project);
}

static int show_changes(const struct task_run *run, struct tree *before, struct diag *why)
{
	SCOPED(diff) diff = { 0 };

	if (diff_trees(&diff, before, run->editor->tree, why))
		return -why->code;
	diff_write_text(run->output, &diff, task_option(run->task, "colour"));
	return 0;
}

static int keep(struct editor *editor, struct part_marks marks, struct diag *why)
{
	if (has_changed_parts(editor, marks))
		return transaction_commit_parts(editor, marks, 0, why);
	transaction_accept(editor, marks.log);
	return 0;
}

/* For a dry run, `*before` gets the project as it is. */
static int begin(const struct task_run *run, struct part_marks *marks, struct tree **before,
		 struct diag *why)
{
	struct editor *editor = run->editor;
	struct store *store = editor->tree->project->store;

	*marks = (struct part_marks){ transaction_begin(editor), store_layout_mark(store) };
	if (task_option(run->task, "dry-run"))
		return tree_open_copy(editor->tree, before, why);
	return store_is_container(store) ? transaction_begin_parts(editor, marks, why) : 0;
}

enum exit_status perform_as_edit(const struct task_run *run,
				 enum exit_status (*perform)(const struct task_run *run))
{
	struct tree *before = NULL;
	struct part_marks marks;
	struct diag why;

	if (begin(run, &marks, &before, &why))
		return task_refuse(run, NULL, &why);

	enum exit_status status = make_changes(run, perform);

	if (!status &&
	    (transaction_check(run->editor, marks.log, 0, CHECK_EDIT, &why) ||
	     (before ? show_changes(run, before, &why) : keep(run->editor, marks, &why))))
		status = task_refuse(run, NULL, &why);
	if (status || before)
		take_back(run->editor, marks);
	if (before)
		tree_free(before);
	return status;
}
