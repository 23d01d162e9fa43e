/* Opening and closing files, and the writers that are open. */
#include "open.h"

#include <fcntl.h>

#include "amlfs/content/conclude.h"
#include "amlfs/operations/handle.h"
#include "amlfs/operations/held.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/inode_status.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/writers.h"

void writing_set_manner(struct session *session, struct writing *manner, struct entry *entry,
			bool is_copy)
{
	const struct inode *directory = inode_of(session, entry->parent);
	const struct face *face = entry->node ? entry->node->view : NULL;

	manner->is_copy = is_copy;
	manner->grants = is_copy ? git_grants(session->caller) : (struct grants){ 0 };
	/* Limits come with a .meta, which these may have yet to write or to see settled. */
	manner->value_waits =
		is_copy && face &&
		(manner->grants.waits_on_fault || directory->maker == session->actor ||
		 draft_find(session, DRAFT_OF_SECTION, entry->parent->node, face->stem));
	manner->entries_wait = entry->type == ENTRY_META && directory->maker &&
			       !inode_of(session, entry)->is_written;
}

/* A part that cannot be read must not pass for an empty one. */
static void begin_with_part(struct session *session, struct handle *handle)
{
	struct diag why;

	handle->part = handle->inode->entry->data;
	if (handle->is_truncated ||
	    !tree_read(session->tree, handle->inode->entry, &handle->content, &why))
		return;
	handle->fault = xmalloc(sizeof(why));
	*handle->fault = why;
}

struct handle *handle_new(struct session *session, struct inode *inode, int flags)
{
	struct handle *handle = xcalloc(1, sizeof(*handle));
	bool is_scratch = scratch_of(inode->entry);

	handle->inode = inode;
	handle->process = session->actor;
	handle->can_write = (flags & O_ACCMODE) != O_RDONLY || flags & (O_CREAT | O_TRUNC);
	handle->appends = flags & O_APPEND;
	handle->is_synchronous = flags & O_DSYNC;
	handle->is_exclusive = flags & O_EXCL && flags & O_CREAT;
	handle->is_truncated = flags & O_TRUNC && !admin_is_control(inode->entry);
	if (inode->entry->type == ENTRY_PART)
		begin_with_part(session, handle);
	else if (!is_scratch || scratch_of(inode->entry)->is_item)
		buffer_assign(&handle->base, inode_content(session, inode));
	handle->seen = inode->hash;
	if (!handle->is_truncated && !handle->part)
		buffer_assign(&handle->content, &handle->base);
	inode->opens++;
	inode->may_have_pages = true;
	if (!handle->can_write)
		return handle;
	if (!is_scratch)
		writing_set_manner(session, &handle->manner, inode->entry, handle->is_exclusive);
	handle->manner.entries_wait &= !handle->appends;
	/* A renamed file that is then edited was no backup. */
	if (!is_scratch && claim_of_backup(session, inode->entry))
		claim_end(session, claim_of_backup(session, inode->entry));
	inode->writers++;
	inode->last_writer = session->actor;
	inode_expire(session, inode);
	writers_add(session, handle);
	return handle;
}

static int open_for_reading(struct session *session, struct inode *inode, struct opened *opened)
{
	inode->read_at = processes_last_id(session);
	/* The kernel's idea of the size cannot be trusted for these. */
	if (inode->writers || scratch_of(inode->entry) || admin_contains(inode->entry)) {
		opened->handle = handle_new(session, inode, O_RDONLY);
		return 0;
	}
	if (!tree_stored_part(inode->entry) && inode->measured != session->tree->revision)
		inode_content(session, inode);
	opened->cache_holds =
		!tree_stored_part(inode->entry) && inode->hash && inode->cached_hash == inode->hash;
	inode->cached_hash = inode->hash;
	inode->opens++;
	return 0;
}

/* tar --xattrs makes a file with mknod and opens it next: the two are one exclusive creation. */
static struct handle *open_for_writing(struct session *session, struct inode *inode, int flags)
{
	bool is_continued = inode->is_reserved && inode->last_writer == session->actor;

	inode->is_reserved = false;
	if (!is_continued)
		return handle_new(session, inode, flags & ~O_CREAT);
	inode->is_written = false;

	struct handle *handle = handle_new(session, inode, flags | O_CREAT | O_EXCL);

	inode->is_written = true;
	return handle;
}

int session_open_file(struct session *session, struct inode *inode, int flags,
		      struct opened *opened)
{
	struct scratch *scratch = scratch_of(inode->entry);
	struct diag why;

	*opened = (struct opened){ .inode = inode };
	if (!inode_is_live(session, inode) && !inode->opens)
		return -ESTALE;
	if ((flags & O_ACCMODE) == O_RDONLY && !(flags & O_TRUNC))
		return open_for_reading(session, inode, opened);
	if (entry_check_writable(session, inode->entry, &why))
		return session_conclude(session, -why.code, inode->entry, NULL, &why);
	/* With other content, it may be possible to create it. */
	if (scratch && scratch->refusal)
		held_begin(session, scratch);
	if (scratch && flags & O_TRUNC)
		scratch_resize(session, scratch, 0, &why);
	opened->handle = open_for_writing(session, inode, flags);
	return 0;
}

/* A truncation that nothing has followed counts only if nobody else has written since. */
static void settle_truncation(struct session *session, struct handle *handle)
{
	if (!handle->is_truncated || handle->is_dirty || handle->fault ||
	    scratch_of(handle->inode->entry))
		return;
	handle->is_dirty =
		handle->part ? !handle->part->is_absent
			     : buffer_equals(inode_content(session, handle->inode), &handle->base);

	struct diag why;

	/* Its writer has been told of success by now. */
	if (handle_commit(session, handle, &why))
		log_loss(session, handle->inode->entry, NULL, &why);
}

/* vim tries a directory with an empty file that it creates exclusively. */
static void create_blank_item(struct session *session, const struct handle *handle)
{
	struct scratch *scratch = scratch_of(handle->inode->entry);

	if (scratch && scratch->is_item && !scratch->content.size && !handle->is_exclusive &&
	    !handle->fault)
		held_create(session, scratch);
}

static void close_writer(struct session *session, struct handle *handle, bool in_order)
{
	struct inode *inode = handle->inode;

	session->actor = handle->process;
	if (in_order) {
		handle_flush(session, handle);
		settle_truncation(session, handle);
		create_blank_item(session, handle);
	}
	if (handle->late_refusal)
		log_late_refusal(session, handle->late_refusal);
	writers_remove(session, handle);
	inode->writers--;
	inode->cached_hash = 0;
	if (handle->is_created)
		file_release_hold(session, inode->entry);
	inode_expire(session, inode);
	session_wrap_up(session);
}

static void close_file(struct session *session, struct inode *inode, struct handle *handle,
		       bool in_order)
{
	struct scratch *scratch = scratch_of(inode->entry);

	if (handle && handle->can_write)
		close_writer(session, handle, in_order);
	if (--inode->opens == 0 && scratch && !scratch->is_shadow && !inode->entry->shown)
		scratch_free(session, scratch);
	if (!handle)
		return;
	buffer_release(&handle->content);
	buffer_release(&handle->base);
	buffer_release(&handle->committed);
	free(handle->fault);
	free(handle->late_refusal);
	free(handle);
}

void session_close_file(struct session *session, struct inode *inode, struct handle *handle)
{
	close_file(session, inode, handle, true);
}

void writers_close_all(struct session *session, bool in_order)
{
	while (writers_all(session)->count) {
		struct handle *handle = writers_all(session)->items[0];

		close_file(session, handle->inode, handle, in_order);
	}
}

int writers_commit(struct session *session, const struct inode *inode, struct diag *why)
{
	list_each (struct handle, handle, writers_all(session))
		if (handle->inode == inode && handle->process == session->actor && !handle->fault &&
		    handle_commit(session, handle, why))
			return -why->code;
	return 0;
}

void writers_rebase(struct session *session, struct inode *inode, const struct buffer *content)
{
	list_each (struct handle, handle, writers_all(session)) {
		if (handle->inode != inode)
			continue;
		handle->part = inode->entry->type == ENTRY_PART ? inode->entry->data : NULL;
		buffer_assign(&handle->content, content);
		buffer_assign(&handle->base, inode_content(session, inode));
		handle->seen = inode->hash;
		handle->is_dirty = handle->is_truncated = false;
		handle->epoch = 0;
	}
}
