#include "amlfs/state/git_stash.h"

#include "amlfs/state/caller.h"
#include "amlfs/state/git_run.h"
#include "amlfs/state/process.h"

/* One of @documents, @logic and @files, or a folder on the way to a file in that. */
static bool is_folder_of_files(const struct tree *tree, const struct entry *entry)
{
	while (entry && entry->provider == &plain_folder)
		entry = entry->parent;
	return entry && (entry == tree->documents || entry == tree->logic || entry == tree->files);
}

static void note_files(struct tree *tree, struct entry *folder, struct map *shown)
{
	SCOPED(list) entries = { 0 };

	map_add_pointer(shown, folder);
	tree_list(tree, folder, &entries);
	list_each (struct entry, entry, &entries) {
		if (is_folder_of_files(tree, entry))
			note_files(tree, entry, shown);
		else
			map_add_pointer(shown, entry);
	}
}

void git_stash_begin(struct session *session)
{
	struct process *caller = session->caller;

	if (!caller->git->shown_at_first.count && caller_runs_git(caller, "stash"))
		note_files(session->tree, session->tree->root, &caller->git->shown_at_first);
}

bool git_stash_veils(struct session *session, const struct entry *entry)
{
	bool is_file = entry && is_folder_of_files(session->tree, entry->parent) &&
		       !is_folder_of_files(session->tree, entry);

	if (!(is_file || (entry && entry->type == ENTRY_TARGET)) ||
	    !caller_runs_git(session->caller, "checkout-index"))
		return false;

	struct process *stash = process_parent(session, session->caller);

	if (!stash || !caller_runs_git(stash, "stash"))
		return false;
	session->caller->git->is_unstashing = true;
	return !is_file || (stash->git->shown_at_first.count &&
			    !map_get_pointer(&stash->git->shown_at_first, entry));
}
