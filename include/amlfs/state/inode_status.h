/* What stat(2) and access(2) say of an inode. One that has gone answers -ESTALE. */
#ifndef AMLFS_STATE_INODE_STATUS_H
#define AMLFS_STATE_INODE_STATUS_H

#include "amlfs/state/options.h"

struct inode_status {
	struct inode *inode;
	struct stat stat;
	/* Whether the kernel may keep them until it is told otherwise. */
	bool name_lasts, stat_lasts;
};

int session_status(struct session *session, struct inode *inode, struct inode_status *status);
int session_access(struct session *session, struct inode *inode, bool for_writing);
/* Only the number and type, which cost nothing. */
void inode_identify(const struct inode *inode, struct stat *stat);

/* Whether operations on it still make sense. */
bool inode_is_live(struct session *session, struct inode *inode);

#endif
