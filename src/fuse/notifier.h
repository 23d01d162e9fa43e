/*
 * Having the kernel forget names, and holding back the replies that must not overtake that.
 *
 * The order of locks. The kernel locks a directory first, then what is in it. So these can wait,
 * each for those below it:
 *
 *   1. the reply to flush, for which the kernel holds no lock;
 *   2. forgetting a name, which takes its directory's lock and so has a thread of its own;
 *   3. a call that holds a directory's lock: unlink, rmdir, rename, link, lookup and the like;
 *   4. a call that holds the lock of a file or a page: write, fsync, truncate, setxattr, read;
 *   5. the serving thread, which waits for none of them. It has the kernel forget only an
 *      inode's status, never its pages, and that takes no lock.
 *
 * A reply of rank 3 or 4 that waits for the notifier goes against this order. While a write holds
 * its file's lock, an unlink of that file waits with the directory's lock, which the notifier
 * needs; through rmdir and rename, any other directory can join the circle. So such replies are
 * sent at once, and a name that is cached a moment too long leads to an inode that answers ESTALE.
 *
 * Only write and fsync wait all the same, because a command or an edit in them can move a name.
 * They give way when the notifier is stuck, which breaks the circle. The flush of close(2) never
 * gives way, so the next command still finds every name forgotten.
 */
#ifndef AMLFS_FUSE_NOTIFIER_H
#define AMLFS_FUSE_NOTIFIER_H

#include "request.h"

struct reply {
	fuse_req_t request;
	int err;
	size_t written;	 /* by a write; 0 for any other request */
	bool holds_lock; /* the kernel keeps the file locked until this reply */
};

NEVER_NULL struct notifier *notifier_new(struct fuse_session *fuse);
/* Waits for the queue, so requests must have been served until notifier_is_idle(). */
void notifier_free(struct notifier *notifier);
bool notifier_is_idle(struct notifier *notifier);

void notifier_forget_name(struct notifier *notifier, fuse_ino_t directory, const char *name);
/* Send it once the names given so far are forgotten. */
void notifier_reply(struct notifier *notifier, const struct reply *reply);
/*
 * If the notifier is stuck, send the replies that hold a lock. Returns the milliseconds within
 * which this must be called again, or -1.
 */
int notifier_give_way(struct notifier *notifier);

#endif
