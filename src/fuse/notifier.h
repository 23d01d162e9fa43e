/*
 * Invalidating a name takes its directory's lock, which a process that waits for us may hold.
 * So it is done by a thread of its own, while requests are served. A reply that must not
 * overtake the invalidations joins the same queue; only one that holds no such lock may.
 */
#ifndef AMLFS_FUSE_NOTIFIER_H
#define AMLFS_FUSE_NOTIFIER_H

#include "request.h"

NEVER_NULL struct notifier *notifier_new(struct fuse_session *fuse);
/* Waits for the queue, so requests must have been served until notifier_is_idle(). */
void notifier_free(struct notifier *notifier);
bool notifier_is_idle(struct notifier *notifier);

void notifier_forget_name(struct notifier *notifier, fuse_ino_t directory, const char *name);
/* Reply with `err`, or else that `written` bytes are written, or with 0 that all is well. */
void notifier_reply(struct notifier *notifier, fuse_req_t request, int err, size_t written);

#endif
