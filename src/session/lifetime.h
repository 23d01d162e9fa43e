/* Private to the layer: what its files share. */
#ifndef AMLFS_SESSION_LIFETIME_H
#define AMLFS_SESSION_LIFETIME_H

#include "amlfs/session/session.h"
#include "amlfs/state/state.h"

/* listener.c: give the session's tree its editor and listeners, and the entries of a mount. */
void session_furnish_tree(struct session *session);
/* admin.c */
void admin_add_folder(struct session *session);

/* pending.c: append `prefix`, the path and the reason for each draft, and what counts as one. */
void pending_describe(struct session *session, const char *prefix, struct buffer *out);
/* Append `prefix` and the path for each other scratch file. */
void pending_describe_scratch(struct session *session, const char *prefix, struct buffer *out);

/* process_end.c: forget the processes that have ended, and settle what waited for that. */
void processes_reap(struct session *session);
/* The same for all of them. */
void processes_end_all(struct session *session);
/* Do now what waits for the end of any of them, but for git. */
void processes_finish_work(struct session *session);
/* Whether something waits for a process to end. */
bool session_awaits_processes(const struct session *session);

/* watch.c: following the project's files when another program changes them. */
NEVER_NULL struct watch *watch_new(enum save_mode mode);
void watch_free(struct watch *watch);
/* Milliseconds until watch_look() is due, or -1. */
int watch_timeout(const struct session *session);
/* Look at the files now, and reload or save if they have changed. */
void watch_look(struct session *session);
/* Why their new content is not shown, or NULL. */
const char *watch_error(const struct watch *watch);

/*
 * reload.c: build the tree afresh, and pass each inode to the entry that now has its path. Nothing
 * may be unsaved. Fails, changing nothing, if the files cannot be read.
 */
int session_reload(struct session *session, struct diag *why);

#endif
