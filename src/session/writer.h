/* What the rest of the layer needs to know of open files. */
#ifndef AMLFS_SESSION_WRITER_H
#define AMLFS_SESSION_WRITER_H

#include "amlfs/session/handle.h"
#include "content.h"

struct handle {
	struct inode *inode;
	uint64_t process;
	struct part *part; /* what it was opened on or has last made, if that is a part */
	struct buffer content;
	struct buffer base;	 /* the file's content when it was opened */
	struct buffer committed; /* what the last flush made of it */
	struct writing manner;	 /* its flags only */
	size_t mark;		 /* of the log, before its first commit */
	uint64_t epoch;		 /* after its last; 0 if it has none that stands */
	uint64_t seen;		 /* the file's hash when it was opened, or last committed */
	struct diag *fault;	 /* a refusal in write, which all later writes and flushes repeat */
	char *late_refusal;	 /* one at flush, which a later flush can still put right */
	bool can_write, appends, is_created, is_exclusive;
	bool is_synchronous; /* each write is saved before it returns */
	bool is_dirty;	     /* there is something for the next flush */
	bool is_truncated;   /* ... or at least for the release */
};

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

/* What the caller has written to the file and not yet flushed, or NULL. */
const struct buffer *writer_content(const struct session *session, const struct inode *inode);
/* Whether the node's file has been created and is still open, and so shows in any case. */
bool writers_hold(const struct session *session, const struct xml_node *node);
/* Whether the process has a file open for writing. */
bool writers_include(const struct session *session, uint64_t process);
/* Whether some file has been created and is not in its document yet, or a part is being written. */
bool writers_are_creating(const struct session *session);
/* Commit what the caller has written to it so far. */
int writers_commit(struct session *session, const struct inode *inode, struct diag *why);
/* It has become another file, with `content`. */
void writers_rebase(struct session *session, struct inode *inode, const struct buffer *content);
void writers_close_all(struct session *session, bool in_order);

/* create.c: the entry for a new file of an object's directory; it is held, and not yet written. */
int file_prepare(struct session *session, struct entry *directory, const char *name,
		 struct entry **entry, struct diag *why);
/* Let go of such an entry. */
void file_release_hold(struct session *session, struct entry *entry);

#endif
