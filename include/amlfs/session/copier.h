/*
 * cp, mv, tar and rsync carry extended attributes along with a copy. Those repeat what
 * its records said when the copy was taken, and would take back any edit made since.
 */
#ifndef AMLFS_SESSION_COPIER_H
#define AMLFS_SESSION_COPIER_H

#include "amlfs/session/operations.h"

/* Whether the caller is such a program, and brings the inode's properties in a record too. */
bool session_record_outranks_xattrs(struct session *session, const struct inode *inode);

#endif
