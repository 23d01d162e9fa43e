#include "rm_rollback.h"

#include "amlfs/state/caller.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/tree/record.h"
#include "parts.h"

bool directory_is_removable(const struct entry *directory)
{
	return directory->type == ENTRY_OBJECT && directory->node->kind != CAEX_FILE;
}

struct entry *rm_top_object(struct session *session, struct entry *directory)
{
	struct entry *top = directory;

	for (struct entry *outer = top->parent; directory_is_removable(outer);
	     outer = outer->parent)
		if (rm_is_removing(session, outer))
			top = outer;
	return top;
}

static struct entry *top_directory(struct session *session, struct entry *entry)
{
	struct entry *top = entry;

	for (struct entry *outer = entry->parent; outer; outer = outer->parent)
		if (rm_is_removing(session, outer))
			top = outer;
	return top;
}

static bool is_kept(const struct process *process, const struct entry *entry)
{
	return process->kept && entry_contains(process->kept, entry);
}

void rm_roll_back(struct session *session, struct entry *entry, const struct diag *why)
{
	struct process *caller = session->caller;
	bool is_git = caller_is_git(caller);

	/* git also unlinks a .meta just to write it anew, so that tells less of its purpose. */
	if (session->read_only_reason || is_kept(caller, entry) ||
	    (is_git && !(why->code == EBUSY && directory_is_removable(entry))))
		return;

	struct entry *top = is_git ? rm_top_object(session, entry) : top_directory(session, entry);

	if (top->form != FORM_DIRECTORY)
		return;
	removals_reverse_beneath(session, caller, top);
	parts_restore_beneath(session, top);
	if (top == entry)
		return;
	caller->kept = top;
	caller->kept_for = *why;
}

int rm_check_not_rolled_back(const struct session *session, const struct entry *entry,
			     struct diag *why)
{
	const struct process *caller = session->caller;

	if (!is_kept(caller, entry))
		return 0;
	*why = caller->kept_for;
	return diag_prefix(why,
			   "'%s' is kept whole: ", caller->kept->parent ? caller->kept->name : "/");
}
