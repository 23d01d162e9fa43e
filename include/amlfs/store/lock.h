/*
 * One writer at a time for a project. A save replaces the file, so the lock is a record lock
 * on its folder: it needs no file of its own and ends with its process. The range that is
 * locked tells the file's name, the holder's PID, and whether the holder is closing.
 */
#ifndef AMLFS_STORE_LOCK_H
#define AMLFS_STORE_LOCK_H

#include <sys/types.h>

#include "amlfs/base/alloc.h"

struct lock {
	int folder; /* -1 if nothing is held */
	off_t start;
};

struct lock_holder {
	pid_t pid;
	bool is_closing; /* it is unmounted, and still saving */
};

/*
 * Lock the project whose real path is `real`. Returns false, and fills `holder`, if another
 * has it. Where locks cannot be had it returns true: a save still never overwrites a stranger's.
 */
bool lock_take(struct lock *lock, const char *real, struct lock_holder *holder);
/*
 * Another lock, for the length of one save of the file `name` in `folder`. Fails if another
 * process has it or is trying too.
 */
bool lock_try_saving(struct lock *lock, int folder, const char *name);
bool lock_is_held(const char *real, struct lock_holder *holder);
void lock_note_closing(const struct lock *lock);
void lock_release(struct lock *lock);

#endif
