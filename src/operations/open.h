/* What the rest of the layer does with open and new files. */
#ifndef AMLFS_OPERATIONS_OPEN_H
#define AMLFS_OPERATIONS_OPEN_H

#include "amlfs/operations/handle.h"
#include "amlfs/state/writers.h"

static inline struct rope_piece piece_of(const struct buffer *content, uint64_t offset, size_t size)
{
	size_t start = offset < content->size ? offset : content->size;

	return (struct rope_piece){ buffer_string(content) + start,
				    size < content->size - start ? size : content->size - start };
}

/* `flags` are those of open(2). */
NEVER_NULL struct handle *handle_new(struct session *session, struct inode *inode, int flags);
/* How a file that is made so, by the caller, is taken. */
void writing_set_manner(struct session *session, struct writing *manner, struct entry *entry,
			bool is_copy);
/* Commit what it holds, if that is due. Logs nothing. */
int handle_commit(struct session *session, struct handle *handle, struct diag *why);

/* Commit what the caller has written to it so far. */
int writers_commit(struct session *session, const struct inode *inode, struct diag *why);
/* It has become another file, with `content`. */
void writers_rebase(struct session *session, struct inode *inode, const struct buffer *content);

/* create.c: the entry for a new file of an object's directory; it is held, and not yet written. */
int file_prepare(struct session *session, struct entry *directory, const char *name,
		 struct entry **entry, struct diag *why);
/* Let go of such an entry. */
void file_release_hold(struct session *session, struct entry *entry);

#endif
