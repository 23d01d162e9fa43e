/*
 * Waiting for the next request. A tool that walks the tree sends it within microseconds, and to
 * wake a sleeping thread takes longer than to serve it. So the server stays awake for a moment,
 * and does that ever more seldom while it is in vain, as on a busy or single core.
 */
#ifndef AMLFS_FUSE_LINGER_H
#define AMLFS_FUSE_LINGER_H

#include <poll.h>

/* Starts zeroed. */
struct linger {
	unsigned pause; /* how many waits go without, after one in vain */
	unsigned left;	/* of those */
};

/* As poll(2). */
int linger_poll(struct linger *linger, struct pollfd *watched, nfds_t count, int timeout_ms);

#endif
