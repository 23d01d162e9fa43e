/*
 * Serving a session to the kernel. Requests are taken one at a time, in the kernel's
 * order, so that a release is settled before the next command's first request.
 */
#ifndef AMLFS_FUSE_SERVER_H
#define AMLFS_FUSE_SERVER_H

#include <signal.h>

#include "amlfs/session/session.h"

#define SERVER_FS_TYPE "fuse.amlfs"

struct server;

/* Refuse, saying what to do about it, if this user cannot mount on this machine. */
int server_check_machine(struct diag *why);

/* Mount it. `options` (char) are further ones for libfuse. On failure `*server` is NULL. */
int server_mount(struct session *session, const char *mountpoint, const struct list *options,
		 struct server **server, struct diag *why);
/*
 * Serve until it is unmounted, returning 0, or until one of `signals` arrives, returning its
 * number once no request is waiting. The caller must have blocked them before mounting.
 */
int server_serve(struct server *server, const sigset_t *signals);
/* Serve what is waiting now, such as the releases of a process that has just ended. */
void server_serve_waiting(struct server *server);
/* Unmount, if it is still mounted, and detach the session. */
void server_free(struct server *server);

/* Have fusermount3 unmount `mountpoint`. Unless `lazily`, fails with EBUSY if it is in use. */
int server_unmount(const char *mountpoint, bool lazily, struct diag *why);

#endif
