#include "amlfs/state/git_run.h"

#include "amlfs/state/caller.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git.h"
#include "amlfs/state/process.h"

struct git_run *git_run_new(void)
{
	return xcalloc(1, sizeof(struct git_run));
}

void git_run_clear(struct git_run *run)
{
	map_release(&run->shadow);
	list_release(&run->shadow_files);
	map_release(&run->shown_at_first);
	list_release(&run->deferred);
	list_release(&run->removed_parts);
	list_release(&run->removed_items);
	list_release(&run->removed_classes);
	list_release(&run->class_users);
}

struct grants git_grants(const struct process *caller)
{
	bool is_git = caller_is_git(caller);

	return (struct grants){ is_git, is_git, is_git };
}

void git_await(struct process *caller)
{
	if (caller->git->is_awaited || !caller_is_git(caller))
		return;
	caller->git->is_awaited = true;
	/* `git stash -u` has one child remove the new files, and another bring back the old. */
	if (process_was_given(caller, "clean"))
		process_last_as_parent(caller, caller_is_git);
}

bool git_is_awaited(const struct process *process)
{
	return process->git->is_awaited;
}

struct list *git_class_users(struct process *caller, const struct xml_node *node)
{
	return caller->git->is_awaited && caex_is_class(node->kind) ? &caller->git->class_users
								    : NULL;
}

void git_note_removed_class(struct process *caller, struct entry *top)
{
	list_add(&caller->git->removed_classes, top);
}
