/* Writing through a handle: judged at write, committed at flush. */
#include <fcntl.h>

#include "amlfs/base/limits.h"
#include "amlfs/content/conclude.h"
#include "amlfs/content/content.h"
#include "amlfs/content/logic.h"
#include "amlfs/edit/value.h"
#include "amlfs/operations/handle.h"
#include "amlfs/operations/held.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/log.h"
#include "amlfs/state/new_entry.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/writers.h"
#include "open.h"
#include "parts.h"

/* Past JUDGED_SIZE, to judge the whole at every write would take quadratic time. */
enum {
	JUDGED_SIZE = 1 << 18,
	STDIO_CHUNK = 4096
};

struct rope_piece handle_read(struct handle *handle, uint64_t offset, size_t size)
{
	const struct scratch *scratch = scratch_of(handle->inode->entry);

	return piece_of(scratch ? &scratch->content : &handle->content, offset, size);
}

static struct writing writing_of(const struct handle *handle, const struct buffer *text)
{
	struct writing writing = handle->manner;

	writing.entry = handle->inode->entry;
	writing.text = buffer_string(text);
	writing.before = buffer_string(handle->epoch ? &handle->committed : &handle->base);
	return writing;
}

/* Go back to the state at its open, if nothing has happened since its last commit. */
static bool retract(struct session *session, struct handle *handle)
{
	if (!handle->epoch || handle->epoch != session->epoch)
		return false;
	transaction_retract(&session->editor, handle->mark);
	handle->epoch = 0;
	return true;
}

/* Whether another writer has replaced all that the handle has committed. A record goes by lines. */
static bool is_overwritten(struct session *session, const struct handle *handle)
{
	unsigned type = handle->inode->entry->type;

	if (type == ENTRY_RECORD || type == ENTRY_META)
		return false;
	inode_content(session, handle->inode);
	return handle->inode->hash != handle->seen;
}

/* After a refusal, nothing of what the handle has committed so far may stay. */
static void roll_back(struct session *session, struct handle *handle)
{
	struct writing writing = writing_of(handle, &handle->base);
	struct diag ignored;

	if (handle->epoch && !retract(session, handle) && !is_overwritten(session, handle))
		content_write(session, &writing, &ignored);
	if (handle->is_created && writing.entry->type != ENTRY_META)
		draft_drop(session, draft_find(session, DRAFT_OF_FILE, writing.entry->node, NULL));
	handle->epoch = 0;
}

static bool is_unlinked(struct session *session, const struct handle *handle)
{
	return !tree_is_live(session->tree, handle->inode->entry);
}

/*
 * A write to a file that has been removed goes nowhere, as on any filesystem. But if its object is
 * there as another file, or a reload has taken it, the writer must hear that the edit is not made.
 */
static int check_not_stale(struct session *session, const struct handle *handle, struct diag *why)
{
	const struct entry *entry = handle->inode->entry;
	const struct xml_node *node =
		entry->type == ENTRY_META && entry->parent ? entry->parent->node : entry->node;

	if (handle->part || scratch_of(entry) || !is_unlinked(session, handle) ||
	    !(inode_is_buried(handle->inode) || (node && xml_document(node))))
		return 0;
	return refuse(why, ESTALE, "stale-file",
		      "it was replaced or moved while it was open; open it again");
}

/* An appender adds to the file as it is now, and so keeps what others have written meanwhile. */
static void catch_up(struct session *session, struct handle *handle)
{
	const struct buffer *known = handle->epoch ? &handle->committed : &handle->base;
	SCOPED(buffer) added = { 0 };

	if (!handle->appends || handle->part || scratch_of(handle->inode->entry) ||
	    is_unlinked(session, handle) || handle->content.size < known->size ||
	    memcmp(buffer_string(&handle->content), buffer_string(known), known->size) != 0)
		return;

	const struct buffer *present = inode_content(session, handle->inode);

	if (handle->inode->hash == handle->seen)
		return;
	buffer_add(&added, buffer_string(&handle->content) + known->size,
		   handle->content.size - known->size);
	buffer_assign(&handle->base, present);
	buffer_assign(&handle->content, present);
	buffer_add(&handle->content, buffer_string(&added), added.size);
	handle->seen = handle->inode->hash;
	handle->epoch = 0;
}

int handle_commit(struct session *session, struct handle *handle, struct diag *why)
{
	if (handle->is_dirty && handle->part) {
		handle->is_dirty = handle->is_truncated = false;
		return parts_commit(session, handle, why);
	}
	if (!handle->is_dirty || scratch_of(handle->inode->entry))
		return 0;
	handle->is_dirty = handle->is_truncated = false;
	if (is_unlinked(session, handle))
		return handle->content.size ? check_not_stale(session, handle, why) : 0;
	catch_up(session, handle);
	retract(session, handle);

	struct writing writing = writing_of(handle, &handle->content);
	size_t mark = transaction_begin(&session->editor);
	int err = value_check_bytes(&handle->content, false, why);

	if (!err)
		err = content_write(session, &writing, why);
	inode_expire(session, handle->inode);
	if (err) {
		roll_back(session, handle);
		return err;
	}
	/* If others came in between, the earlier commits can no longer be retracted. */
	handle->epoch = handle->epoch ? UINT64_MAX : ++session->epoch;
	handle->mark = mark;
	buffer_assign(&handle->committed, &handle->content);
	inode_content(session, handle->inode);
	handle->seen = handle->inode->hash;
	handle->inode->is_written = true;
	new_entry_note(session, writing.entry->parent);
	return 0;
}

/* The held file behind the handle, if it is to be a logic item; else NULL. */
static struct scratch *item_behind(const struct handle *handle)
{
	struct scratch *scratch = scratch_of(handle->inode->entry);

	return scratch && scratch->is_item && scratch->entry->shown ? scratch : NULL;
}

static int fail(struct session *session, struct handle *handle, const struct diag *why)
{
	handle->fault = xmalloc(sizeof(*why));
	*handle->fault = *why;
	free(handle->late_refusal);
	handle->late_refusal = NULL;
	if (!handle->part && !scratch_of(handle->inode->entry) && !is_unlinked(session, handle))
		roll_back(session, handle);
	return session_conclude(session, -why->code, handle->inode->entry, NULL, why);
}

/* After a refusal, a new file is gone, and a draft holds what it held. */
static int judge_item(struct session *session, struct handle *handle, size_t size)
{
	struct scratch *scratch = item_behind(handle);
	struct diag why;

	if (!size || !logic_judge(session, scratch, size, &why) ||
	    (why.awaits && handle->is_exclusive))
		return 0;
	buffer_assign(&scratch->content, &handle->base);
	if (handle->is_created)
		scratch_remove(session, scratch);
	return fail(session, handle, &why);
}

static int flush_item(struct session *session, struct handle *handle)
{
	struct scratch *scratch = item_behind(handle);

	session->actor = handle->process;
	if (!held_create(session, scratch)) {
		int err = judge_item(session, handle, scratch->content.size);

		if (err)
			return err;
		/* The files that it names may follow. */
		if (handle->is_exclusive)
			held_begin(session, scratch);
	}
	session_wrap_up(session);
	return 0;
}

int handle_flush(struct session *session, struct handle *handle)
{
	SCOPED(buffer) line = { 0 };
	struct diag why;

	if (!handle->fault && handle->can_write && item_behind(handle) &&
	    item_behind(handle)->content.size)
		return flush_item(session, handle);
	/* A shell closes a duplicate of the descriptor before it writes anything. */
	if (handle->fault || !handle->is_dirty)
		return 0;
	session->actor = handle->process;

	int err = handle_commit(session, handle, &why);

	if (err)
		log_add_refusal(session, &line, handle->inode->entry, NULL, &why);
	free(handle->late_refusal);
	handle->late_refusal = err ? buffer_detach(&line) : NULL;
	return session_conclude(session, err, handle->inode->entry, NULL, &why);
}

static size_t whole_lines(const struct buffer *content)
{
	const char *newline = memrchr(buffer_string(content), '\n', content->size);

	return newline ? (size_t)(newline - content->data) + 1 : 0;
}

/*
 * The part of the content that can be judged now: a record's whole lines, or a
 * value as it stands.
 */
static size_t judged_size(const struct handle *handle)
{
	const struct buffer *content = &handle->content;
	size_t lines = whole_lines(content);
	unsigned type = handle->inode->entry->type;
	struct diag why;

	if (content->size > JUDGED_SIZE)
		return 0;
	if (type == ENTRY_RECORD || type == ENTRY_META)
		return lines;
	if (lines < content->size &&
	    (content->size % STDIO_CHUNK == 0 || content->data[content->size - 1] == '\r' ||
	     value_check_bytes(content, false, &why)))
		return 0;
	return content->size;
}

/* The bytes from `from` on are new. */
static int judge(struct session *session, struct handle *handle, size_t from, struct diag *why)
{
	const struct buffer *content = &handle->content;
	SCOPED(buffer) text = { 0 };

	while (from && (content->data[--from] & 0xc0) == 0x80)
		;
	if (value_check_bytes(&(struct buffer){ content->data + from, content->size - from, 0 },
			      true, why))
		return -why->code;
	buffer_add(&text, buffer_string(content), judged_size(handle));

	struct writing writing = writing_of(handle, &text);

	return text.size ? content_judge(session, &writing, why) : 0;
}

static int resize(struct session *session, struct handle *handle, uint64_t size, struct diag *why)
{
	struct scratch *scratch = scratch_of(handle->inode->entry);

	if (scratch)
		return scratch_resize(session, scratch, size, why);
	if (handle->part && size > LIMIT_DOCUMENT_SIZE)
		return refuse(why, EFBIG, "size-limit", "a part is limited to %zu MiB",
			      LIMIT_DOCUMENT_SIZE / MEBIBYTE);
	if (!handle->part && size > LIMIT_VALUE_SIZE)
		return value_check_bytes(&(struct buffer){ .size = size }, true, why);
	buffer_resize(&handle->content, size);
	handle->is_dirty = true;
	return 0;
}

/* The bytes from `from` to the end have changed. */
static int after_change(struct session *session, struct handle *handle, size_t from)
{
	struct diag why;

	const struct scratch *item = item_behind(handle);

	if (item && item->content.size <= JUDGED_SIZE) {
		return judge_item(session, handle, whole_lines(&item->content));
	}
	if (handle->part || scratch_of(handle->inode->entry) || is_unlinked(session, handle))
		return 0;
	if (judge(session, handle, from, &why))
		return fail(session, handle, &why);
	session_wrap_up(session);
	return 0;
}

int handle_write(struct session *session, struct handle *handle, uint64_t offset, const char *bytes,
		 size_t size, const struct completion *completion)
{
	struct scratch *scratch = scratch_of(handle->inode->entry);
	struct buffer *content = scratch ? &scratch->content : &handle->content;
	struct diag why;

	session->actor = handle->process;
	if (handle->fault)
		return -handle->fault->code;
	if (check_not_stale(session, handle, &why))
		return fail(session, handle, &why);
	if (!scratch && !handle->is_dirty &&
	    saver_check_room_to_write(session->saver, handle->part, &why))
		return fail(session, handle, &why);
	catch_up(session, handle);

	size_t old_size = content->size;

	offset = handle->appends ? old_size : offset;
	if (resize(session, handle, offset + size > old_size ? offset + size : old_size, &why))
		return fail(session, handle, &why);
	if (size)
		memcpy(content->data + offset, bytes, size);

	/* A tool that overwrites in place cuts off the rest afterwards. */
	int err = offset + size < old_size
			  ? 0
			  : after_change(session, handle, offset < old_size ? offset : old_size);

	/* The kernel leaves O_SYNC to us for a file that bypasses its cache. */
	return err || !handle->is_synchronous ? err : session_fsync(session, handle, completion);
}

static int truncate_handle(struct session *session, struct handle *handle, uint64_t size)
{
	size_t old_size = handle->content.size;
	struct diag why;

	session->actor = handle->process;
	if (admin_is_control(handle->inode->entry))
		return 0;
	if (handle->fault)
		return -handle->fault->code;
	if (resize(session, handle, size, &why))
		return fail(session, handle, &why);
	return size ? after_change(session, handle, size < old_size ? size : old_size) : 0;
}

int session_truncate(struct session *session, struct inode *inode, struct handle *handle,
		     uint64_t size)
{
	struct opened opened;

	if (handle)
		return truncate_handle(session, handle, size);

	int err = session_open_file(session, inode, O_WRONLY, &opened);

	if (err)
		return err;
	err = truncate_handle(session, opened.handle, size);
	if (!err)
		err = handle_flush(session, opened.handle);
	session_close_file(session, inode, opened.handle);
	return err;
}

int session_fsync(struct session *session, struct handle *handle,
		  const struct completion *completion)
{
	int err = handle ? handle_flush(session, handle) : 0;

	/* What was refused in write is not on disk, whatever else is. */
	if (!err && handle && handle->fault)
		return -handle->fault->code;
	return err ? err : saver_sync(session->saver, completion, NULL);
}

int session_touch(struct session *session, struct inode *inode)
{
	list_each (struct handle, handle, writers_all(session)) {
		if (handle->inode != inode || !handle->is_created || !handle->is_truncated ||
		    handle->content.size || (inode->entry->node && inode->entry->node->parent))
			continue;
		handle->is_dirty = true;
		return handle_flush(session, handle);
	}
	return 0;
}
