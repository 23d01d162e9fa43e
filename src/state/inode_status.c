#include "amlfs/state/inode_status.h"

#include "amlfs/caex/reference.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/vanish.h"

enum {
	BLOCK_SIZE = 512,
	BEST_IO_SIZE = 1 << 17
};

bool inode_is_live(struct session *session, struct inode *inode)
{
	return entry_is_ghost(inode->entry) || entry_is_shadow(inode->entry) ||
	       tree_is_live(session->tree, inode->entry);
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
	if (status->stat_lasts && !session->read_only_reason && entry->form != FORM_DIRECTORY &&
	    entry->type != ENTRY_VALUE)
		inode_note_derived(session, inode);
}

int session_status(struct session *session, struct inode *inode, struct inode_status *status)
{
	struct stat *stat = &status->stat;
	bool is_live = inode_is_live(session, inode);

	if (!is_live && !inode->opens && !ghost_of_directory(session, inode->entry))
		return -ESTALE;
	*status = (struct inode_status){ .inode = inode };
	inode_settle_number(session, inode);
	inode_identify(inode, stat);
	stat->st_mode |= permissions_of(session, inode->entry);
	stat->st_nlink = is_live;
	stat->st_uid = session->file_status.st_uid;
	stat->st_gid = session->file_status.st_gid;
	stat->st_size = (off_t)inode_size(session, inode);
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
			       session_entry_read_only_reason(session, inode->entry)
		       ? -EROFS
		       : 0;
}
