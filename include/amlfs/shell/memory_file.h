/* Bytes that can be opened by a path, as a pipe can, and leave nothing on the disk. */
#ifndef AMLFS_SHELL_MEMORY_FILE_H
#define AMLFS_SHELL_MEMORY_FILE_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"

/* Zeroed to begin with. */
struct memory_file {
	char *path; /* NULL until it is made */
	int fd;
};

int memory_file_make(struct memory_file *file, const struct buffer *bytes, struct diag *why);
void memory_file_release(struct memory_file *file);

#endif
