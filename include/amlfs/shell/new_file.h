/* Writing the new file that a command makes. */
#ifndef AMLFS_SHELL_NEW_FILE_H
#define AMLFS_SHELL_NEW_FILE_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"

/* `path` must not exist. After a failure, nothing is left there. */
int new_file_write(const char *path, const struct buffer *content, struct diag *why);

#endif
