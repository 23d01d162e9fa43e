/* What a file holds, as the mount shows it. */
#include "amlfs/state/inode_content.h"

#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/vanish.h"
#include "amlfs/state/writers.h"

struct rendering {
	struct inode *inode; /* whose content it is, or NULL */
	struct buffer content;
};

struct rendering *rendering_new(void)
{
	return xcalloc(1, sizeof(struct rendering));
}

void rendering_free(struct rendering *rendering)
{
	buffer_release(&rendering->content);
	free(rendering);
}

static bool is_measured(const struct session *session, const struct inode *inode)
{
	return inode->measured == session->tree->revision && !admin_contains(inode->entry);
}

const struct buffer *inode_content(struct session *session, struct inode *inode)
{
	struct buffer *content = &session->rendering->content;
	const struct scratch *scratch = scratch_of(inode->entry);
	struct diag why;

	if (scratch)
		return &scratch->content;
	if (session->rendering->inode == inode && is_measured(session, inode))
		return content;
	buffer_resize(content, 0);
	if (!draft_read(session, inode->entry, content) && !entry_is_ghost(inode->entry))
		tree_read(session->tree, inode->entry, content, &why);
	inode_note_hash(session, inode, hash_bytes(buffer_string(content), content->size) | 1);
	inode->size = content->size;
	inode->measured = session->tree->revision;
	session->rendering->inode = inode;
	return content;
}

uint64_t inode_size(struct session *session, struct inode *inode)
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

int inode_read_stored(struct session *session, struct part *part, uint64_t offset, size_t size,
		      struct rope_piece *bytes)
{
	session->rendering->inode = NULL;
	buffer_resize(&session->rendering->content, 0);

	char *room = buffer_reserve(&session->rendering->content, size);
	ssize_t got = store_read_at(session->tree->project->store, part, room, size, offset);

	*bytes = (struct rope_piece){ room, got > 0 ? (size_t)got : 0 };
	return got < 0 ? (int)got : 0;
}

void rendering_forget(struct rendering *rendering)
{
	rendering->inode = NULL;
}
