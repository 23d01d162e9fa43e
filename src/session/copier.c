#include "amlfs/session/copier.h"

#include "inode.h"
#include "process.h"

/* An attribute's properties stand in its directory's .meta, which may not be part of the copy. */
static bool comes_with_record(struct session *session, const struct entry *entry)
{
	if (!entry->node || entry->node->kind != CAEX_ATTRIBUTE)
		return true;

	const struct entry *meta = tree_lookup(session->tree, entry->parent, META_NAME);
	const struct inode *inode = meta ? meta->user : NULL;

	return inode && inode->last_writer == session->actor;
}

bool session_record_outranks_xattrs(struct session *session, const struct inode *inode)
{
	SCOPED_STRING program = process_program(session->caller);

	/* One of its processes writes the files while another sets the attributes. */
	if (text_equal(program, "rsync"))
		return true;
	return (text_equal(program, "cp") || text_equal(program, "mv") ||
		text_equal(program, "tar")) &&
	       comes_with_record(session, inode->entry);
}
