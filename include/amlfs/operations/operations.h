/*
 * Operations on names and inodes. Each returns 0 or a negative errno, and is whole
 * when it returns: a refusal has changed nothing and is logged, an edit is checked,
 * and the cache has been told. An inode that has gone answers -ESTALE.
 */
#ifndef AMLFS_OPERATIONS_OPERATIONS_H
#define AMLFS_OPERATIONS_OPERATIONS_H

#include "amlfs/state/inode_status.h"
#include "amlfs/tree/tree.h"

int session_lookup(struct session *session, struct inode *directory, const char *name,
		   struct inode **found);
/* The content of a symlink, or of a file without a handle; valid until the next operation. */
int session_read(struct session *session, struct inode *inode, uint64_t offset, size_t size,
		 struct rope_piece *bytes);
/*
 * All of a small file, for the kernel's cache; valid until the next operation. It is empty unless
 * the kernel has the file's present status, and this is the first call and the first open.
 */
struct rope_piece session_first_content(struct session *session, struct inode *inode);

/* A directory as it was at one moment. A zeroed listing is of no directory. */
struct listing {
	struct inode *directory;
	struct list entries;
	uint64_t generation; /* of the tree that has them */
};

int session_list(struct session *session, struct inode *directory, struct listing *listing);
/* Whether it is of this directory, and no reload has freed its entries. */
bool listing_is_of(const struct session *session, const struct listing *listing,
		   const struct inode *directory);
/* The inode at `index`, "." and ".." first, and its name; NULL if it has gone since. */
struct inode *listing_get(struct session *session, const struct listing *listing, size_t index,
			  const char **name);
void listing_release(struct listing *listing);

int session_mkdir(struct session *session, struct inode *directory, const char *name,
		  struct inode **made);
int session_symlink(struct session *session, struct inode *directory, const char *name,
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

/* Make an element from a system unit class. The caller concludes the operation. */
int directory_instantiate(struct session *session, struct entry *class, struct entry *directory,
			  const char *name, struct diag *why);

#endif
