#include "doom.h"

#include "amlfs/tree/record.h"
#include "caller.h"
#include "files.h"
#include "inode.h"
#include "removal.h"

bool directory_is_removable(const struct entry *directory)
{
	return directory->type == ENTRY_OBJECT && directory->node->kind != CAEX_FILE;
}

/* rm -r unlinks .meta first. A folder that has none, it has been given by name and has listed. */
bool directory_is_doomed(struct session *session, struct entry *directory)
{
	if (directory->type == ENTRY_OBJECT)
		return inode_of(session, meta_of(session->tree, directory))->hider ==
		       session->actor;
	return map_get_pointer(&session->caller->listed, directory) &&
	       process_was_given(session->caller, directory->name);
}

struct entry *doom_top_object(struct session *session, struct entry *directory)
{
	struct entry *top = directory;

	for (struct entry *outer = top->parent; directory_is_removable(outer);
	     outer = outer->parent)
		if (directory_is_doomed(session, outer))
			top = outer;
	return top;
}

static struct entry *top_directory(struct session *session, struct entry *entry)
{
	struct entry *top = entry;

	for (struct entry *outer = entry->parent; outer; outer = outer->parent)
		if (directory_is_doomed(session, outer))
			top = outer;
	return top;
}

static bool is_spared(const struct process *process, const struct entry *entry)
{
	return process->spared && entry_contains(process->spared, entry);
}

void doom_lift(struct session *session, struct entry *entry, const struct diag *why)
{
	struct process *caller = session->caller;
	bool is_git = caller_is_git(caller);

	/* git also unlinks a .meta just to write it anew, so that tells less of its purpose. */
	if (session->read_only_reason || is_spared(caller, entry) ||
	    (is_git && !(why->code == EBUSY && directory_is_removable(entry))))
		return;

	struct entry *top =
		is_git ? doom_top_object(session, entry) : top_directory(session, entry);

	if (top->form != FORM_DIRECTORY)
		return;
	removals_reverse_beneath(session, caller, top);
	files_restore_beneath(session, top);
	if (top == entry)
		return;
	caller->spared = top;
	caller->spared_for = *why;
}

int doom_check_not_spared(const struct session *session, const struct entry *entry,
			  struct diag *why)
{
	const struct process *caller = session->caller;

	if (!is_spared(caller, entry))
		return 0;
	*why = caller->spared_for;
	return diag_prefix(
		why, "'%s' is kept whole: ", caller->spared->parent ? caller->spared->name : "/");
}
