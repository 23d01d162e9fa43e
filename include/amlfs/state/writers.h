/* The files that are open for writing. */
#ifndef AMLFS_STATE_WRITERS_H
#define AMLFS_STATE_WRITERS_H

#include "amlfs/state/draft.h"

/* One write of a whole file, and how it is taken. */
struct writing {
	struct entry *entry;
	const char *text;
	const char *before; /* the content that `text` was made from; NULL for the present one */
	bool is_copy;	    /* one of many files that a tool writes: it may become a draft */
	bool value_waits;   /* even a value that breaks its limits may */
	bool entries_wait;  /* lines for an ENTRY that is not there may, in any case */
	struct grants grants;
	bool is_unfinished; /* more may follow */
	bool keeps_rest;    /* then: a key that has not come yet stays as it is */
};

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

NEVER_NULL const struct list *writers_all(const struct session *session);
void writers_add(struct session *session, struct handle *handle);
void writers_remove(struct session *session, const struct handle *handle);

/* What the caller has written to the file and not yet flushed, or NULL. */
const struct buffer *writer_content(const struct session *session, const struct inode *inode);
/* Whether the node's file has been created and is still open, and so shows in any case. */
bool writers_hold(const struct session *session, const struct xml_node *node);
/* Whether the process has a file open for writing. */
bool writers_include(const struct session *session, uint64_t process);
/* Whether some file has been created and is not in its document yet, or a part is being written. */
bool writers_are_creating(const struct session *session);

NEVER_NULL struct writers *writers_new(void);
void writers_free(struct writers *writers);

#endif
