/*
 * libfuse and fusermount3 give their reasons only on standard error. And the fusermount3
 * that stays behind for auto_unmount would keep a caller's pipe open for the whole mount.
 * So while they run, the standard descriptors are ours.
 */
#ifndef AMLFS_FUSE_COMPLAINTS_H
#define AMLFS_FUSE_COMPLAINTS_H

#include "amlfs/base/alloc.h"

struct complaints {
	int file;
	int saved[3];
};

void complaints_begin(struct complaints *complaints);
/* Give the descriptors back, and return what was said, on one line, to be freed. */
NEVER_NULL char *complaints_end(struct complaints *complaints);

#endif
