/*
 * Looking at the project's files about once a second. inotify tells nothing of a change from the
 * other side of a network share, or through a link in another folder, and may not be there at all.
 */
#ifndef AMLFS_SESSION_POLLER_H
#define AMLFS_SESSION_POLLER_H

#include "amlfs/session/session.h"

/* Starts zeroed. */
struct poller {
	int64_t due;
	int64_t rested;	 /* until then, only a change to the file given leads to a look at all */
	uint64_t glance; /* at that file, just before the last such look */
};

/* Follow a change, if it is time to look. Returns the milliseconds until the next time, or -1. */
int poller_run(struct poller *poller, struct session *session);

#endif
