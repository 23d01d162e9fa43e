/* What a file or symlink holds, as the mount shows it. The last one read is kept. */
#ifndef AMLFS_STATE_INODE_CONTENT_H
#define AMLFS_STATE_INODE_CONTENT_H

#include "amlfs/state/inode.h"

/* The content of a file or symlink, as the mount shows it; valid until the next call. */
NEVER_NULL const struct buffer *inode_content(struct session *session, struct inode *inode);
/* Its size for the caller, who sees what it has written and not yet flushed. */
uint64_t inode_size(struct session *session, struct inode *inode);
/* Bytes of a part as it is stored; valid until the next call. */
int inode_read_stored(struct session *session, struct part *part, uint64_t offset, size_t size,
		      struct rope_piece *bytes);
void rendering_forget(struct rendering *rendering);

NEVER_NULL struct rendering *rendering_new(void);
void rendering_free(struct rendering *rendering);

#endif
