/* Going into the background, with the caller waiting to hear that the tree is ready. */
#ifndef AMLFS_CONTROL_DAEMON_H
#define AMLFS_CONTROL_DAEMON_H

#include <signal.h>

/*
 * Fork. The child returns a descriptor for daemon_ready(). The parent returns -1, with
 * `*status` 0 once the child is ready, or the child's own if it has ended before that.
 */
int daemon_fork(int *status);
/* Close what the caller has left open, but for the standard descriptors. */
void daemon_close_inherited(void);
/* Detach from the terminal, and tell the waiting parent that the mount is ready. */
void daemon_ready(int pipe);

/* Block the signals that end a mount, and add them to `signals`. */
void daemon_block_signals(sigset_t *signals);

#endif
