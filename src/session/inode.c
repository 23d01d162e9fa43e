#include "inode.h"

#include <unistd.h>

#include "amlfs/caex/reference.h"
#include "draft.h"
#include "files.h"
#include "scratch.h"
#include "shadow.h"
#include "vanish.h"
#include "writer.h"

enum {
	FIRST_REVISION = 1,
	BLOCK_SIZE = 512,
	BEST_IO_SIZE = 1 << 17
};

static bool is_as_loaded(const struct entry *entry)
{
	const struct xml_node *node = entry->type == ENTRY_META ? entry->parent->node : entry->node;

	return node && xml_is_parsed(node) && !(node->flags & XML_DIRTY);
}

struct inode *inode_of(struct session *session, struct entry *entry)
{
	if (!entry->user) {
		struct inode *inode = entry->user = arena_alloc(&session->arena, sizeof(*inode));

		inode->entry = entry;
		/* cp -r copies in the order of these numbers, and so keeps the document's. */
		inode->number = session->number_base + entry->serial;
		inode->next = session->inodes;
		session->inodes = inode;
		inode->time =
			is_as_loaded(entry) ? session->file_status.st_mtim : session->changed_at;
	}
	return entry->user;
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

bool inode_is_live(struct session *session, struct inode *inode)
{
	return entry_is_ghost(inode->entry) || entry_is_shadow(inode->entry) ||
	       tree_is_live(session->tree, inode->entry);
}

static bool is_later(struct timespec a, struct timespec b)
{
	return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

void inodes_note_time(struct session *session)
{
	clock_gettime(CLOCK_REALTIME, &session->changed_at);
}

static void move_time(struct session *session, struct inode *inode)
{
	if (!is_later(session->changed_at, inode->time))
		inodes_note_time(session);
	inode->time = session->changed_at;
}

static bool is_measured(const struct session *session, const struct inode *inode)
{
	return inode->measured == session->tree->revision && !admin_contains(inode->entry);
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

const struct buffer *inode_content(struct session *session, struct inode *inode)
{
	struct buffer *content = &session->rendered;
	const struct scratch *scratch = scratch_of(inode->entry);
	struct diag why;

	if (scratch)
		return &scratch->content;
	if (session->rendered_inode == inode && is_measured(session, inode))
		return content;
	buffer_resize(content, 0);
	if (!draft_read(session, inode->entry, content) && !entry_is_ghost(inode->entry))
		tree_read(session->tree, inode->entry, content, &why);

	uint64_t hash = hash_bytes(buffer_string(content), content->size) | 1;

	if (inode->hash && inode->hash != hash)
		move_time(session, inode);
	else if (!inode->hash && may_have_changed_unseen(session, inode))
		inode->time = session->changed_at;
	inode->hash = hash;
	inode->size = content->size;
	inode->measured = session->tree->revision;
	session->rendered_inode = inode;
	return content;
}

static uint64_t size_of(struct session *session, struct inode *inode)
{
	const struct part *part = tree_stored_part(inode->entry);
	const struct scratch *scratch = scratch_of(inode->entry);
	const struct buffer *unflushed = inode->writers ? writer_content(session, inode) : NULL;

	if (inode->entry->form == FORM_DIRECTORY)
		return 0;
	if (scratch)
		return scratch->content.size;
	if (unflushed)
		return unflushed->size;
	if (part)
		return part->size;
	if (!is_measured(session, inode))
		inode_content(session, inode);
	return inode->size;
}

/* Why the entry, or what is in it, cannot be changed; NULL if it can. */
static const char *entry_read_only_reason(const struct session *session, const struct entry *entry)
{
	const struct entry *holder = entry->type == ENTRY_META ? entry->parent : entry;

	if (session->read_only_reason)
		return session->read_only_reason;
	if (files_hold(session, entry))
		return files_read_only_reason(session, entry);
	if (holder->node)
		return document_read_only_reason(document_of(holder->node));
	if (scratch_of(entry) || entry_is_ghost(entry) || admin_is_control(entry) ||
	    (entry->provider && entry->provider->write))
		return NULL;
	if (entry->provider && entry->provider->read_only_reason)
		return entry->provider->read_only_reason;
	if (admin_contains(entry))
		return "it is a view of the project";
	if (session->tree->files && entry_contains(session->tree->files, entry))
		return "only a container's files change through @files; these lie in the project's folder";
	return "it is derived from another file";
}

int entry_check_writable(const struct session *session, const struct entry *entry, struct diag *why)
{
	const char *reason = entry_read_only_reason(session, entry);

	return reason ? refuse(why, EROFS, "read-only", "cannot be changed: %s", reason) : 0;
}

void inode_identify(const struct inode *inode, struct stat *stat)
{
	static const mode_t types[] = {
		[FORM_FILE] = S_IFREG, [FORM_DIRECTORY] = S_IFDIR, [FORM_SYMLINK] = S_IFLNK
	};

	*stat = (struct stat){ .st_ino = inode->number, .st_mode = types[inode->entry->form] };
}

/*
 * Those of the project file. What cannot be changed says so when it is tried, with
 * the reason; without its write bits, a copy of it would be awkward to remove.
 */
static mode_t permissions_of(const struct session *session, const struct entry *entry)
{
	mode_t mode = (session->file_status.st_mode & 0666) | S_IRUSR | S_IWUSR;

	if (entry->form == FORM_SYMLINK)
		return 0777;
	return entry->form == FORM_DIRECTORY ? mode | (mode & 0444) >> 2 : mode;
}

static bool is_dot_d(const struct entry *directory)
{
	unsigned kind = directory->node->kind;

	return kind == CAEX_ATTRIBUTE || kind == CAEX_INTERFACE || kind == CAEX_ROLE;
}

/* A name that can come or go as a side effect is asked for each time. */
static bool name_lasts(const struct entry *entry)
{
	const struct inode *parent = entry->parent ? entry->parent->user : NULL;
	const struct xml_node *node = entry->node;

	switch (entry->type) {
	case ENTRY_OBJECT:
		return node->kind != CAEX_FILE && !is_dot_d(entry) && !caex_master(node);
	case ENTRY_LIBRARIES:
		return true;
	case ENTRY_VALUE:
	case ENTRY_RECORD:
		return node->parent && node->kind != CAEX_LINK &&
		       !(((const struct face *)node->view)->holds & DRAFT_FILE) &&
		       (node->kind == CAEX_INTERFACE || caex_child(node, CAEX_VALUE) ||
			!((const struct face *)node->view)->directory);
	case ENTRY_META:
		return !is_dot_d(entry->parent) && !(parent && parent->maker);
	default:
		return false;
	}
}

static void grant_caching(struct session *session, struct inode *inode, struct inode_status *status)
{
	const struct entry *entry = inode->entry;

	if (session->read_only_reason) {
		status->name_lasts = status->stat_lasts = !admin_contains(entry);
	} else {
		status->name_lasts = name_lasts(entry);
		status->stat_lasts = entry->type < ENTRY_PART && !inode->writers;
	}
	inode->name_is_cached |= status->name_lasts;
	inode->stat_is_cached |= status->stat_lasts;
	if (status->stat_lasts && !session->read_only_reason && !inode->is_in_derived &&
	    entry->form != FORM_DIRECTORY && entry->type != ENTRY_VALUE) {
		inode->is_in_derived = true;
		list_add(&session->derived, inode);
	}
}

int session_status(struct session *session, struct inode *inode, struct inode_status *status)
{
	struct stat *stat = &status->stat;
	bool is_live = inode_is_live(session, inode);

	if (!is_live && !inode->opens && !ghost_of_directory(session, inode->entry))
		return -ESTALE;
	*status = (struct inode_status){ .inode = inode };
	inode_identify(inode, stat);
	stat->st_mode |= permissions_of(session, inode->entry);
	stat->st_nlink = is_live;
	stat->st_uid = session->file_status.st_uid;
	stat->st_gid = session->file_status.st_gid;
	stat->st_size = (off_t)size_of(session, inode);
	stat->st_blocks = (stat->st_size + BLOCK_SIZE - 1) / BLOCK_SIZE;
	stat->st_blksize = BEST_IO_SIZE;
	stat->st_atim = stat->st_mtim = stat->st_ctim = inode->time;
	if (is_live)
		grant_caching(session, inode, status);
	return 0;
}

int session_access(struct session *session, struct inode *inode, bool for_writing)
{
	if (!inode_is_live(session, inode))
		return -ESTALE;
	return for_writing && inode->entry->form == FORM_FILE &&
			       entry_read_only_reason(session, inode->entry)
		       ? -EROFS
		       : 0;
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
	if (session->derived_revision == session->tree->record_revision)
		return;
	session->derived_revision = session->tree->record_revision;
	list_each (struct inode, inode, &session->derived) {
		inode->is_in_derived = false;
		forget_status(session, inode);
	}
	session->derived.count = 0;
}
