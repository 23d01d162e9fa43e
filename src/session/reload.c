#include "amlfs/content/conclude.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/copies.h"
#include "amlfs/state/dependents.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/undo.h"
#include "amlfs/state/vanish.h"
#include "amlfs/state/writers.h"
#include "lifetime.h"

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
	inode_pass_on(session, inode, next);
}

/* All that points into the old tree or its log. */
static void forget_history(struct session *session)
{
	processes_forget_all(session);
	dependents_free(session->dependents);
	copies_free(session->copies);
	session->dependents = dependents_new();
	session->copies = copies_new();
	drafts_free(session->drafts);
	session->drafts = drafts_new();
	list_each (struct handle, handle, writers_all(session))
		handle->epoch = 0;
	undo_forget_all(session);
	vanishing_free(session->vanishing);
	session->vanishing = vanishing_new();
	rendering_forget(session->rendering);
	session->epoch++;
}

int session_reload(struct session *session, struct diag *why)
{
	struct tree *old = session->tree, *fresh;
	const struct store *store = old->project->store;

	if (tree_open(store_path(store), &(struct store_options){ .same_as = store }, &fresh, why))
		return -why->code;
	session_wrap_up(session);

	struct inode *first = inodes_begin_reload(session);

	session->tree = fresh;
	saver_follow_reload(session->saver, fresh->project);
	tree_keep_names(fresh, old);
	session_furnish_tree(session);
	for (struct inode *inode = first; inode; inode = inode->next)
		pass_on(session, fresh, inode);
	forget_history(session);
	claims_follow_reload(session, old);
	tree_free(old);
	log_event(session, "reloaded", NULL, "another program has changed the project");
	return 0;
}
