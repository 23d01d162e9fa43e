#include "amlfs/state/inode.h"

#include "amlfs/state/scratch.h"

enum {
	FIRST_REVISION = 1,
	ROOT_NUMBER = 1,
	BLOCK_BITS = 22 /* a block of numbers is for the entries of one directory */
};

/* Above all blocks: for what comes into a directory after its entries were numbered. */
static const uint64_t FIRST_LATE_NUMBER = UINT64_C(1) << 62;

struct inodes {
	struct inode *first;	    /* all of them, linked */
	uint64_t number_base;	    /* beyond the numbers that earlier trees have given out */
	struct map blocks;	    /* those that are taken, by their first numbers */
	struct timespec loaded_at;  /* the time of what is as it was loaded */
	struct timespec changed_at; /* the last change to anything that shows */
	struct list derived;	    /* those whose cached status any structural edit may outdate */
	uint64_t derived_revision;
};

struct inodes *inodes_new(struct timespec loaded_at)
{
	struct inodes *inodes = xcalloc(1, sizeof(*inodes));

	inodes->loaded_at = inodes->changed_at = loaded_at;
	return inodes;
}

void inodes_free(struct inodes *inodes)
{
	list_release(&inodes->derived);
	map_release(&inodes->blocks);
	free(inodes);
}

static bool is_as_loaded(const struct entry *entry)
{
	const struct xml_node *node = entry->type == ENTRY_META ? entry->parent->node : entry->node;

	return node && xml_is_parsed(node) && !(node->flags & XML_DIRTY);
}

/* A scratch file or .git that comes or goes must not age the project's own entries. */
static bool is_of_unedited_project(const struct tree *tree, const struct entry *entry)
{
	return !tree->project->revision && tree->record_revision == FIRST_REVISION &&
	       !scratch_of(entry);
}

struct inode *inode_of(struct session *session, struct entry *entry)
{
	if (!entry->user) {
		struct inode *inode = entry->user = arena_alloc(&session->arena, sizeof(*inode));

		inode->entry = entry;
		inode->number =
			entry == session->tree->root
				? ROOT_NUMBER
				: FIRST_LATE_NUMBER + session->inodes->number_base + entry->serial;
		inode->next = session->inodes->first;
		session->inodes->first = inode;
		inode->time = is_as_loaded(entry) || is_of_unedited_project(session->tree, entry)
				      ? session->inodes->loaded_at
				      : session->inodes->changed_at;
	}
	return entry->user;
}

/* The first number of a block that nobody has, and that depends on `seed` alone if it can. */
static uint64_t take_block(struct inodes *inodes, uint64_t seed)
{
	for (;; seed++) {
		uint64_t first = hash_bytes(&seed, sizeof(seed)) % FIRST_LATE_NUMBER >>
				 BLOCK_BITS << BLOCK_BITS;

		if (first && !map_get_number(&inodes->blocks, first)) {
			map_put_number(&inodes->blocks, first, inodes);
			return first;
		}
	}
}

/* It is not there in every mount, or in no listing, and so must not shift its neighbours. */
static bool stands_apart(const struct entry *entry)
{
	return entry->unlisted || text_equal(entry->name, ".git");
}

static void number_entries(struct session *session, struct inode *directory)
{
	SCOPED(list) entries = { 0 };
	uint64_t next = take_block(session->inodes, hash_mix(directory->number, 0));
	uint64_t end = next + (UINT64_C(1) << BLOCK_BITS);

	directory->has_numbered = true;
	tree_list(session->tree, directory->entry, &entries);
	list_each (struct entry, entry, &entries) {
		struct inode *inode = inode_of(session, entry);

		if (inode->is_numbered || stands_apart(entry) || next == end)
			continue;
		inode->number = next++;
		inode->is_numbered = true;
	}
}

void inode_settle_number(struct session *session, struct inode *inode)
{
	const struct entry *entry = inode->entry;

	if (!inode->is_numbered && entry->shown && entry->parent) {
		struct inode *parent = inode_of(session, entry->parent);

		inode_settle_number(session, parent);
		if (stands_apart(entry))
			inode->number =
				take_block(session->inodes,
					   hash_mix(parent->number, hash_string(entry->name)));
		else if (!parent->has_numbered)
			number_entries(session, parent);
	}
	inode->is_numbered = true;
}

void inode_bury(struct tree *tree, struct inode *inode)
{
	struct entry *stone = tree_new_provided(tree, &plain_folder, NULL);
	SCOPED(buffer) path = { 0 };

	/* For the log, should somebody still write to it. */
	entry_add_path(&path, inode->entry);
	stone->name = arena_string(&tree->arena, buffer_string(&path));
	stone->form = inode->entry->form;
	stone->parent = tree->root;
	stone->user = inode;
	inode->entry = stone;
}

void inode_retire(struct tree *tree, struct entry *directory)
{
	if (directory->user)
		inode_bury(tree, directory->user);
	directory->user = NULL;
}

bool inode_is_buried(const struct inode *inode)
{
	return inode->entry->provider == &plain_folder && !inode->entry->shown;
}

static bool is_later(struct timespec a, struct timespec b)
{
	return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

void inodes_note_time(struct session *session)
{
	clock_gettime(CLOCK_REALTIME, &session->inodes->changed_at);
}

static void move_time(struct session *session, struct inode *inode)
{
	if (!is_later(session->inodes->changed_at, inode->time))
		inodes_note_time(session);
	inode->time = session->inodes->changed_at;
}

static void forget_status(struct session *session, struct inode *inode)
{
	if (inode->stat_is_cached && session->cache.forget_status)
		session->cache.forget_status(session->cache.context, inode);
	inode->stat_is_cached = false;
}

void inode_expire(struct session *session, struct inode *inode)
{
	inode->measured = 0;
	forget_status(session, inode);
}

void inode_note_change(void *session, struct entry *entry)
{
	if (entry->form == FORM_DIRECTORY || entry->type == ENTRY_PART) {
		inodes_note_time(session);
		move_time(session, entry->user);
	}
	inode_expire(session, entry->user);
}

void inodes_expire_derived(struct session *session)
{
	if (session->inodes->derived_revision == session->tree->record_revision)
		return;
	session->inodes->derived_revision = session->tree->record_revision;
	list_each (struct inode, inode, &session->inodes->derived) {
		inode->is_in_derived = false;
		forget_status(session, inode);
	}
	session->inodes->derived.count = 0;
}

/*
 * Content that is read for the first time cannot be compared with what was loaded, and a
 * record or symlink also changes with other objects than its own.
 */
static bool may_have_changed_unseen(const struct session *session, const struct inode *inode)
{
	const struct entry *entry = inode->entry;

	return entry->type == ENTRY_VALUE ? !is_as_loaded(entry)
					  : session->tree->record_revision > FIRST_REVISION;
}

void inode_note_hash(struct session *session, struct inode *inode, uint64_t hash)
{
	if (inode->hash && inode->hash != hash)
		move_time(session, inode);
	else if (!inode->hash && may_have_changed_unseen(session, inode))
		inode->time = session->inodes->changed_at;
	inode->hash = hash;
}

void inode_note_derived(struct session *session, struct inode *inode)
{
	if (!inode->is_in_derived)
		list_add(&session->inodes->derived, inode);
	inode->is_in_derived = true;
}

struct inode *inodes_begin_reload(struct session *session)
{
	struct inodes *inodes = session->inodes;

	inodes_note_time(session);
	inodes->loaded_at = inodes->changed_at;
	inodes->number_base += session->tree->entry_count;
	inodes->derived.count = 0;
	return inodes->first;
}

uint64_t inodes_generation(const struct session *session)
{
	return session->inodes->number_base;
}

void inode_pass_on(struct session *session, struct inode *inode, struct entry *next)
{
	next->user = inode;
	inode->entry = next;
	inode->maker = inode->hider = 0;
	inode->birth = NULL;
	inode->is_unlinked = false;
	inode->is_in_derived = false;
	/* Other files keep their time unless their content turns out to differ. */
	if (next->form == FORM_DIRECTORY || next->type == ENTRY_PART || !inode->hash)
		inode->time = session->inodes->changed_at;
	inode_expire(session, inode);
}
