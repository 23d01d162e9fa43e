/*
 * What the kernel tells of a process. Of /proc, only files that take no lock are read for another
 * process than the caller: one that is in execve(2) holds its locks while it waits for our flush.
 */
#ifndef AMLFS_STATE_PROC_H
#define AMLFS_STATE_PROC_H

#include <sys/types.h>

#include "amlfs/base/buffer.h"

/* A pidfd, or -1. */
int proc_open(pid_t pid);
/* Append one of its files in /proc; nothing if that cannot be read. */
void proc_read(pid_t pid, const char *file, struct buffer *out);
bool proc_has_thread(pid_t pid, pid_t thread);
/* These two give the number itself where they cannot tell. */
pid_t proc_thread_group(pid_t thread);
pid_t proc_parent(pid_t pid);

#endif
