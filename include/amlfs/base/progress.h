/*
 * A line on the terminal that says what a command is busy with, once it has taken a second. It
 * is wiped when that work ends. Where standard error is no terminal, all this does nothing.
 */
#ifndef AMLFS_BASE_PROGRESS_H
#define AMLFS_BASE_PROGRESS_H

#include <pthread.h>

#include "amlfs/base/alloc.h"

/* Until the scope ends, in which nothing may go to standard output. */
#define SHOW_PROGRESS(activity, path)                                                              \
	SCOPED(progress) progress;                                                                 \
	progress_begin(&progress, activity, path)

/* Private, but it may be zeroed. */
struct progress {
	const char *activity, *path;
	_Atomic int percent; /* negative if it is not known */
	pthread_t painter;
	bool is_shown;
};

/* It starts forbidden. Allowing it starts the second. */
void progress_allow(bool is_allowed);

/* `path` may be NULL. While other work is shown, this is not. */
void progress_begin(struct progress *progress, const char *activity, const char *path);
/* How far the calling thread's work has come. */
void progress_note(size_t done, size_t total);
void progress_release(struct progress *progress);

/* Make room for a message. */
void progress_wipe(void);

#endif
