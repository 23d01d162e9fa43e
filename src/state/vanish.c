#include "amlfs/state/vanish.h"

#include "amlfs/state/caller.h"
#include "amlfs/state/dependents.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/git_stash.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"

/* An entry, and the name that it had. */
struct vanished {
	struct entry *entry, *directory;
	const char *name;
};

struct ghost {
	struct vanished was;
	struct entry *entry; /* made when it is first looked up */
};

struct vanishing {
	struct list vanished; /* since the cache was last told */
	struct list hidden;   /* inodes */
};

struct vanishing *vanishing_new(void)
{
	return xcalloc(1, sizeof(struct vanishing));
}

void vanishing_free(struct vanishing *vanishing)
{
	list_free_items(&vanishing->vanished);
	list_release(&vanishing->hidden);
	free(vanishing);
}

static const struct provider ghost_providers[] = {
	[FORM_FILE] = { .form = FORM_FILE },
	[FORM_DIRECTORY] = { .form = FORM_DIRECTORY },
	[FORM_SYMLINK] = { .form = FORM_SYMLINK },
};

bool entry_is_ghost(const struct entry *entry)
{
	return entry->provider == &ghost_providers[entry->form];
}

static struct ghost *ghost_new(struct session *session, struct vanished was)
{
	struct ghost *ghost = arena_alloc(&session->arena, sizeof(*ghost));

	ghost->was = was;
	map_put_number(&session->caller->taken, name_key(was.directory, was.name), ghost);
	return ghost;
}

static struct entry *ghost_entry(struct session *session, struct ghost *ghost)
{
	if (!ghost->entry) {
		ghost->entry = tree_new_provided(session->tree,
						 &ghost_providers[ghost->was.entry->form], ghost);
		ghost->entry->parent = ghost->was.directory;
		ghost->entry->name = ghost->was.name;
	}
	return ghost->entry;
}

static struct entry *find_in_ghost(struct session *session, struct entry *directory,
				   const char *name)
{
	const struct ghost *outer = directory->data;
	struct ghost *ghost = map_get_number(&session->caller->taken, name_key(directory, name));
	struct entry *former = ghost ? NULL : tree_lookup(session->tree, outer->was.entry, name);

	if (former)
		ghost = ghost_new(session, (struct vanished){ former, directory, former->name });
	return ghost ? ghost_entry(session, ghost) : NULL;
}

static bool expects(struct process *caller, const struct vanished *was)
{
	bool has_moved = was->entry->shown;

	return map_get_pointer(&caller->listed, was->directory) ||
	       process_was_given(caller, was->name) || caller_works_from_list(caller) ||
	       (!has_moved && process_was_led_through(caller, was->name));
}

/* Only a process that has reason to expect the name finds its ghost. */
static struct entry *find_ghost(struct session *session, const struct entry *directory,
				const char *name)
{
	struct process *caller = session->caller;
	struct ghost *ghost = map_get_number(&caller->taken, name_key(directory, name));

	return ghost && expects(caller, &ghost->was) ? ghost_entry(session, ghost) : NULL;
}

struct entry *ghost_of_directory(struct session *session, struct entry *directory)
{
	if (!directory->parent || directory->form != FORM_DIRECTORY || !session->caller)
		return NULL;

	struct ghost *ghost = map_get_number(&session->caller->taken,
					     name_key(directory->parent, directory->name));

	if (ghost && ghost->was.entry == directory)
		return ghost_entry(session, ghost);

	struct entry *outer =
		directory->shown ? ghost_of_directory(session, directory->parent) : NULL;

	return outer ? find_in_ghost(session, outer, directory->name) : NULL;
}

bool ghost_is_probed(struct session *session, const struct entry *directory)
{
	struct process *caller = session->caller;

	return !map_get_pointer(&caller->listed, directory) &&
	       !process_was_given(caller, directory->name) && !caller_is_git(caller);
}

static bool is_veiled(struct session *session, struct entry *entry)
{
	struct process *caller = session->caller;
	const struct inode *directory = entry->parent->user;
	const struct ghost *ghost = map_get_pointer(&caller->carried, entry);

	if (ghost && process_was_given(caller, ghost->was.name))
		return true;
	if (git_stash_veils(session, entry))
		return true;
	/* tar is about to make the symlink whose place it has kept. */
	if (entry->type == ENTRY_TARGET &&
	    map_get_number(&caller->cleared, name_key(entry->parent, entry->name)))
		return true;
	return (entry->type == ENTRY_META || entry->type == ENTRY_TARGET) && directory &&
	       directory->maker == caller->id && !inode_of(session, entry)->is_written &&
	       !map_get_pointer(&caller->listed, entry->parent);
}

struct entry *visible_entry(struct session *session, struct entry *directory, const char *name)
{
	struct entry *entry;

	if (entry_is_ghost(directory))
		return find_in_ghost(session, directory, name);
	if (git_shadow_find(session, directory, name, &entry))
		return entry;
	entry = tree_lookup(session->tree, directory, name);

	if (!entry)
		return find_ghost(session, directory, name);
	/* What the ghost stood for has come back. */
	if (session->caller->taken.count)
		map_remove_number(&session->caller->taken, name_key(directory, name));
	return inode_of(session, entry)->hider || is_veiled(session, entry) ? NULL : entry;
}

void ghost_dismiss(struct session *session, struct entry *entry, bool is_removed)
{
	const struct ghost *ghost = entry->data;

	map_remove_number(&session->caller->taken, name_key(entry->parent, entry->name));
	map_remove_number(&session->caller->carried, (uintptr_t)ghost->was.entry);
	if (is_removed && ghost->was.entry->node)
		dependent_forget(session, ghost->was.entry->node);
}

/* The entry that shows the same file from now on. */
static struct entry *successor_of(struct session *session, struct entry *entry)
{
	bool was_held = entry->is_held;

	/* The folder offers a part under the same entry again, so only its inode can be left
	 * behind. */
	if (entry->type == ENTRY_PART) {
		inode_retire(session->tree, entry);
		return entry;
	}
	entry->is_held = true;
	face_drop_entry(session->tree, entry);
	tree_sync(session->tree);

	struct entry *fresh = tree_lookup(session->tree, entry->parent, entry->name);

	fresh->is_held = entry->is_held = was_held && entry->type != ENTRY_META;
	return fresh;
}

void entry_hide(struct session *session, struct entry *entry, uint64_t hider)
{
	uint64_t creator = inode_of(session, entry)->creator;
	struct entry *fresh = successor_of(session, entry);

	inode_of(session, fresh)->creator = creator;
	entry_keep_hidden(session, fresh, hider);
	session->caller->leaves_work |= entry->type != ENTRY_META;
}

void entry_keep_hidden(struct session *session, struct entry *entry, uint64_t hider)
{
	struct inode *inode = inode_of(session, entry);

	inode->hider = hider;
	list_add(&session->vanishing->hidden, inode);
}

void entry_reveal(struct session *session, struct entry *entry)
{
	struct inode *inode = inode_of(session, entry);

	if (inode->hider) {
		list_remove(&session->vanishing->hidden, inode);
		inode_note_change(session, inode_of(session, entry->parent)->entry);
	}
	inode->hider = 0;
	inode->is_unlinked = false;
	inode->is_written = true;
}

void entries_reveal_hidden(struct session *session, uint64_t process, const struct entry *top)
{
	SCOPED(list) hidden = { 0 };

	entries_list_hidden(session, process, &hidden);
	list_each (struct entry, entry, &hidden)
		if (entry_contains(top, entry))
			entry_reveal(session, entry);
}

void entries_reveal_provided(struct session *session, uint64_t process)
{
	SCOPED(list) hidden = { 0 };

	entries_list_hidden(session, process, &hidden);
	list_each (struct entry, entry, &hidden) {
		if (entry->type == ENTRY_META)
			continue;
		log_event(session, "restored", entry, "it can be written, but not removed");
		entry_reveal(session, entry);
	}
}

void vanish_note(void *context, struct entry *entry)
{
	struct session *session = context;
	struct vanished *vanished = xmalloc(sizeof(*vanished));

	*vanished = (struct vanished){ entry, entry->parent, entry->name };
	list_add(&session->vanishing->vanished, vanished);
}

static bool is_back(const struct vanished *vanished)
{
	const struct entry *entry = vanished->entry;

	return entry->shown && entry->parent == vanished->directory &&
	       text_equal(entry->name, vanished->name);
}

void vanish_forget(struct session *session, const struct entry *entry)
{
	size_t kept = 0;

	list_each (struct vanished, vanished, &session->vanishing->vanished) {
		if (vanished->entry == entry)
			free(vanished);
		else
			session->vanishing->vanished.items[kept++] = vanished;
	}
	session->vanishing->vanished.count = kept;
}

void vanish_leave_ghosts(struct session *session, const struct entry *entry,
			 const struct entry *replaced)
{
	tree_sync(session->tree);
	vanish_forget(session, entry);
	vanish_forget(session, replaced);
	list_each (const struct vanished, vanished, &session->vanishing->vanished) {
		if (is_back(vanished))
			continue;

		struct ghost *ghost = ghost_new(session, *vanished);

		if (vanished->entry->shown)
			map_put_number(&session->caller->carried, (uintptr_t)vanished->entry,
				       ghost);
	}
}

void vanish_leave_meta_ghost(struct session *session, struct entry *meta)
{
	if (meta && tree_is_live(session->tree, meta->parent) &&
	    !tree_lookup(session->tree, meta->parent, META_NAME) &&
	    process_was_given(session->caller, META_NAME))
		ghost_new(session, (struct vanished){ meta, meta->parent, META_NAME });
}

void vanish_report(struct session *session)
{
	list_each (struct vanished, vanished, &session->vanishing->vanished) {
		struct inode *inode = vanished->entry->user;

		if (!inode || is_back(vanished))
			continue;
		inode_expire(session, inode);
		if (inode->name_is_cached && session->cache.forget_name)
			session->cache.forget_name(session->cache.context,
						   inode_of(session, vanished->directory),
						   vanished->name);
	}
	list_free_items(&session->vanishing->vanished);
}

void entries_list_hidden(const struct session *session, uint64_t process, struct list *entries)
{
	for (size_t i = session->vanishing->hidden.count; i-- > 0;) {
		const struct inode *inode = session->vanishing->hidden.items[i];

		if (inode->hider == process)
			list_add(entries, inode->entry);
	}
}
