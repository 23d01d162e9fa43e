/* Git LFS keeps a short pointer in the repository, and the file itself elsewhere. */
#ifndef AMLFS_SHELL_LFS_H
#define AMLFS_SHELL_LFS_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"

enum {
	LFS_POINTER_LIMIT = 1024 /* bytes, by the specification */
};

bool lfs_is_pointer(const struct buffer *bytes);
/* Replace a pointer with its file, as a checkout would. `git_dir` is NULL for this repository. */
int lfs_smudge(const char *git_dir, struct buffer *bytes, struct diag *why);
/* Hand a file to LFS, and replace it with its pointer. */
int lfs_clean(struct buffer *bytes, struct diag *why);

#endif
