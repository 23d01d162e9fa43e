/*
 * Open files. A writer has a buffer of its own, which is judged as far as it can be
 * at each write and committed at each flush. Functions return as in operations.h. One that
 * must wait for a save returns -EINPROGRESS, and has its completion finished later.
 */
#ifndef AMLFS_OPERATIONS_HANDLE_H
#define AMLFS_OPERATIONS_HANDLE_H

#include "amlfs/state/options.h"

struct handle;

struct opened {
	struct inode *inode;
	/* NULL for a reader whose content the kernel may cache: it uses session_read(). */
	struct handle *handle;
	bool cache_holds; /* then: what the kernel has from earlier is still right */
};

/* `flags` and `mode` are those of open(2). */
int session_open_file(struct session *session, struct inode *inode, int flags,
		      struct opened *opened);
int session_create(struct session *session, struct inode *directory, const char *name, int flags,
		   mode_t mode, struct opened *opened);
/* Ends either of them. `handle` may be NULL. */
void session_close_file(struct session *session, struct inode *inode, struct handle *handle);

/* The bytes are valid until the next operation. */
struct rope_piece handle_read(struct handle *handle, uint64_t offset, size_t size);
int handle_write(struct session *session, struct handle *handle, uint64_t offset, const char *bytes,
		 size_t size, const struct completion *completion);
int handle_flush(struct session *session, struct handle *handle);

/* For these, `handle` may be NULL. */
int session_truncate(struct session *session, struct inode *inode, struct handle *handle,
		     uint64_t size);
int session_fsync(struct session *session, struct handle *handle,
		  const struct completion *completion);
/* Times, mode and owner are not kept; but setting them is all that touch(1) does to a new file. */
int session_touch(struct session *session, struct inode *inode);

/* Close the files that are open for writing: as their programs would if `in_order`. */
void writers_close_all(struct session *session, bool in_order);

#endif
