#include "reload.h"

#include "claim.h"
#include "draft.h"
#include "inode.h"
#include "orphan.h"
#include "process.h"
#include "scratch.h"
#include "vanish.h"
#include "writer.h"

/*
 * The entry of `fresh` that has the path and form of `entry`, or NULL. Scratch
 * files are taken along.
 */
static struct entry *successor(struct session *session, struct tree *fresh, struct entry *entry)
{
	if (!entry->parent)
		return entry->shown ? fresh->root : NULL;

	struct entry *directory = entry->shown ? successor(session, fresh, entry->parent) : NULL;
	struct entry *next = directory ? tree_lookup(fresh, directory, entry->name) : NULL;
	struct scratch *scratch = scratch_of(entry);

	if (scratch && directory && !next) {
		next = scratch->entry = tree_new_provided(fresh, entry->provider, scratch);
		scratch->former = NULL;
		tree_show(fresh, next, directory, entry->name);
		return next;
	}
	return next && !scratch && next->form == entry->form && !scratch_of(next) ? next : NULL;
}

static struct entry *tombstone(struct session *session, struct tree *fresh, struct entry *entry)
{
	struct inode *inode = entry->user;

	if (entry->shown && entry->parent && entry->parent->user && inode->name_is_cached &&
	    session->cache.forget_name)
		session->cache.forget_name(session->cache.context, entry->parent->user,
					   entry->name);
	if (scratch_of(entry))
		scratch_free(session, scratch_of(entry));
	inode_bury(fresh, inode);
	return inode->entry;
}

static void pass_on(struct session *session, struct tree *fresh, struct inode *inode)
{
	struct entry *next = successor(session, fresh, inode->entry);

	if (!next || next->user)
		next = tombstone(session, fresh, inode->entry);
	next->user = inode;
	inode->entry = next;
	inode->maker = inode->hider = 0;
	inode->is_in_derived = false;
	/* Other files keep their time unless their content turns out to differ. */
	if (next->form == FORM_DIRECTORY || next->type == ENTRY_PART || !inode->hash)
		inode->time = session->changed_at;
	inode_expire(session, inode);
}

/* All that points into the old tree or its log. */
static void forget_history(struct session *session)
{
	processes_forget_all(session);
	orphans_free(session->orphans);
	session->orphans = orphans_new();
	drafts_free(session->drafts);
	session->drafts = drafts_new();
	list_each (struct handle, handle, &session->writers)
		handle->epoch = 0;
	session->step_count = session->hidden.count = session->derived.count = 0;
	session->rendered_inode = NULL;
	session->epoch++;
}

int session_reload(struct session *session, struct diag *why)
{
	struct tree *old = session->tree, *fresh;
	const struct store *store = old->project->store;

	if (tree_open(store_path(store), &(struct store_options){ .same_as = store }, &fresh, why))
		return -why->code;
	session_wrap_up(session);
	inodes_note_time(session);
	session->file_status.st_mtim = session->changed_at;
	session->number_base += old->entry_count;
	session->tree = fresh;
	tree_keep_names(fresh, old);
	session_furnish_tree(session);
	for (struct inode *inode = session->inodes; inode; inode = inode->next)
		pass_on(session, fresh, inode);
	list_free_items(&session->vanished);
	forget_history(session);
	claims_follow_reload(session, old);
	tree_free(old);
	log_event(session, "reloaded", NULL, "another program has changed the project");
	return 0;
}
