/*
 * What a mount keeps about an entry: its number, size and time, and what the kernel
 * has cached of it. A time moves when, and only when, the content has changed.
 */
#ifndef AMLFS_STATE_INODE_H
#define AMLFS_STATE_INODE_H

#include "amlfs/state/state.h"

/* How a file became a logic item, in case it turns out to have been a temporary one. */
struct birth {
	size_t mark;	  /* of the log, before */
	uint64_t epoch;	  /* the session's, afterwards */
	const char *text; /* as it was written */
};

/* Its entry's `user`. */
struct inode {
	struct entry *entry;
	struct inode *next;
	uint64_t number;
	uint64_t size, hash;
	uint64_t measured;    /* the tree's revision when those two were taken, or 0 */
	uint64_t cached_hash; /* of the content that the kernel may hold */
	struct timespec time;
	uint64_t maker;	      /* a directory: the process that made it, or 0 */
	uint64_t creator;     /* a file: the process that created its object in this mount, or 0 */
	uint64_t read_at;     /* how many processes had come when it was last opened for reading */
	uint64_t hider;	      /* a hidden file: the process that unlinked it; else 0 */
	uint64_t last_writer; /* a file: the process that last opened it for writing, or 0 */
	const struct birth *birth; /* a logic item that was made from a held file, or NULL */
	uint32_t opens, writers;
	bool is_unlinked;  /* a hidden logic item: it is removed when its hider ends */
	bool is_filled;	   /* a directory that has a maker: something has been put in it */
	bool is_written;   /* a derived entry: written, and so there for the maker too */
	bool is_reserved;  /* made by mknod, and not opened for writing since */
	bool is_numbered;  /* `number` is final */
	bool has_numbered; /* a directory: its entries have had their numbers */
	bool name_is_cached, stat_is_cached, is_in_derived;
	bool may_have_pages; /* a file: it has been opened, or offered to the kernel's cache */
};

NEVER_NULL struct inode *inode_of(struct session *session, struct entry *entry);
/*
 * Give it the number that it keeps. That depends only on its place, so git finds an unchanged
 * project unchanged in the next mount. Siblings are numbered in the document's order, because
 * cp -r copies in the order of the numbers.
 */
void inode_settle_number(struct session *session, struct inode *inode);
/* Give it an entry that is nowhere. The kernel may still ask about it, and is told it is stale. */
void inode_bury(struct tree *tree, struct inode *inode);
bool inode_is_buried(const struct inode *inode);
/* The kernel has removed the directory, which may show again: it then gets another inode. */
void inode_retire(struct tree *tree, struct entry *directory);

/* Note the present moment as that of the last change. */
void inodes_note_time(struct session *session);
/* The content has changed, or may have. */
void inode_expire(struct session *session, struct inode *inode);
/* The same, as the tree's listener. */
void inode_note_change(void *session, struct entry *entry);
/* The same for all records and symlinks, if an edit may have changed some. */
void inodes_expire_derived(struct session *session);

/* Its content has just been read, and has this hash, which is not 0. */
void inode_note_hash(struct session *session, struct inode *inode, uint64_t hash);
/* The kernel caches the status of this record or symlink. */
void inode_note_derived(struct session *session, struct inode *inode);

/* The session's tree is about to be replaced. Returns the first inode; `next` leads to the rest. */
struct inode *inodes_begin_reload(struct session *session);
/* A number that changes when the tree is replaced. */
uint64_t inodes_generation(const struct session *session);
/* It stands for this entry of the new tree from now on. */
void inode_pass_on(struct session *session, struct inode *inode, struct entry *next);

NEVER_NULL struct inodes *inodes_new(struct timespec loaded_at);
void inodes_free(struct inodes *inodes);

#endif
