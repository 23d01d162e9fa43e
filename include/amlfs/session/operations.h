/*
 * Operations on names and inodes. Each returns 0 or a negative errno, and is whole
 * when it returns: a refusal has changed nothing and is logged, an edit is checked,
 * and the cache has been told. An inode that has gone answers -ESTALE.
 */
#ifndef AMLFS_SESSION_OPERATIONS_H
#define AMLFS_SESSION_OPERATIONS_H

#include "amlfs/session/session.h"

struct inode_status {
	struct inode *inode;
	struct stat stat;
	/* Whether the kernel may keep them until it is told otherwise. */
	bool name_lasts, stat_lasts;
};

/* Name the thread whose request follows. Operations on a handle do not need it. */
void session_set_caller(struct session *session, pid_t thread);

int session_lookup(struct session *session, struct inode *directory, const char *name,
		   struct inode **found);
int session_status(struct session *session, struct inode *inode, struct inode_status *status);
int session_access(struct session *session, struct inode *inode, bool for_writing);
/* The content of a symlink, or of a file without a handle; valid until the next operation. */
int session_read(struct session *session, struct inode *inode, uint64_t offset, size_t size,
		 struct rope_piece *bytes);

/* A directory as it was at one moment. A zeroed listing is of no directory. */
struct listing {
	struct inode *directory;
	struct list entries;
};

int session_list(struct session *session, struct inode *directory, struct listing *listing);
/* The inode at `index`, "." and ".." first, and its name; NULL if it has gone since. */
struct inode *listing_get(struct session *session, const struct listing *listing, size_t index,
			  const char **name);
/* Only the number and type, which cost nothing. */
void inode_identify(const struct inode *inode, struct stat *stat);
void listing_release(struct listing *listing);

int session_mkdir(struct session *session, struct inode *directory, const char *name,
		  struct inode **made);
int session_symlink(struct session *session, struct inode *directory, const char *name,
		    const char *target, struct inode **made);
/* Try this first: it makes the symlink, and returns true, in a directory that only git sees. */
bool session_shadow_symlink(struct session *session, struct inode *directory, const char *name,
			    const char *target, struct inode **made);
int session_unlink(struct session *session, struct inode *directory, const char *name);
int session_rmdir(struct session *session, struct inode *directory, const char *name);
int session_rename(struct session *session, struct inode *directory, const char *name,
		   struct inode *new_directory, const char *new_name);
/* Log and return the refusal of a hard link, device or the like, which `what` names. */
int session_refuse_special(struct session *session, struct inode *directory, const char *name,
			   const char *what);

/* Append the value, or the names with a NUL after each. */
int session_get_xattr(struct session *session, struct inode *inode, const char *name,
		      struct buffer *out);
int session_list_xattrs(struct session *session, struct inode *inode, struct buffer *out);
/* A NULL `value` removes it. `flags` are those of setxattr(2). */
int session_set_xattr(struct session *session, struct inode *inode, const char *name,
		      const struct rope_piece *value, int flags);

#endif
