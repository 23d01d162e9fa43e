#include "amlfs/state/writers.h"

#include "amlfs/state/inode.h"
#include "amlfs/state/scratch.h"

struct writers {
	struct list all;
};

struct writers *writers_new(void)
{
	return xcalloc(1, sizeof(struct writers));
}

void writers_free(struct writers *writers)
{
	list_release(&writers->all);
	free(writers);
}

const struct list *writers_all(const struct session *session)
{
	return &session->writers->all;
}

void writers_add(struct session *session, struct handle *handle)
{
	list_add(&session->writers->all, handle);
}

void writers_remove(struct session *session, const struct handle *handle)
{
	list_remove(&session->writers->all, handle);
}

const struct buffer *writer_content(const struct session *session, const struct inode *inode)
{
	list_each (const struct handle, handle, writers_all(session))
		if (handle->inode == inode && handle->process == session->actor && !handle->fault &&
		    (handle->is_dirty || handle->is_truncated))
			return &handle->content;
	return NULL;
}

bool writers_hold(const struct session *session, const struct xml_node *node)
{
	list_each (const struct handle, handle, writers_all(session))
		if (handle->is_created && handle->inode->entry->node == node &&
		    handle->inode->entry->shown)
			return true;
	return false;
}

bool writers_include(const struct session *session, uint64_t process)
{
	list_each (const struct handle, handle, writers_all(session))
		if (handle->process == process)
			return true;
	return false;
}

bool writers_are_creating(const struct session *session)
{
	list_each (const struct handle, handle, writers_all(session))
		if (handle->part || (handle->is_created && !scratch_of(handle->inode->entry)))
			return true;
	return false;
}
