/* Who may read and write a file, carried over to the one that takes its place. */
#ifndef AMLFS_BASE_RIGHTS_H
#define AMLFS_BASE_RIGHTS_H

#include <sys/stat.h>

#define ACL_ATTRIBUTE "system.posix_acl_access"

/*
 * Give the open file `to` the owner, group and mode in `like`, and the ACL of the file `name` in
 * `folder`. Only root can give a file away, so an owner or group that cannot be kept gets its
 * rights through the ACL. What the filesystem does not support is left out. Returns 0 or -errno.
 */
int rights_copy(int folder, const char *name, const struct stat *like, int to);

#endif
