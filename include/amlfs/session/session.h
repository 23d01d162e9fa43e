/*
 * A project while it is mounted: what has been edited, what is still waiting, and
 * when it is saved. This layer begins and ends a session, and does what is due between
 * requests; the layer `operations` serves those. Neither knows of FUSE, and both have one thread.
 */
#ifndef AMLFS_SESSION_SESSION_H
#define AMLFS_SESSION_SESSION_H

#include "amlfs/commands/task.h"
#include "amlfs/operations/handle.h"
#include "amlfs/operations/operations.h"

/* The strings in `options` must outlive the session. On failure `*session` is NULL. */
int session_open(const char *path, const struct session_options *options, struct session **session,
		 struct diag *why);
void session_free(struct session *session);

/* NULL ends the reports. */
void session_set_cache(struct session *session, const struct session_cache *cache);
/* Build a part of what would keep the first edit waiting. False if nothing was left. */
bool session_prepare(struct session *session);

NEVER_NULL struct inode *session_root(struct session *session);
NEVER_NULL const struct store *session_store(const struct session *session);
/* Lines on what the user should know of the opening, such as why it is read-only. */
NEVER_NULL const char *session_notices(const struct session *session);
/* Why nothing can be written, or NULL. */
const char *session_read_only_reason(const struct session *session);

/* Name the thread whose request follows. Operations on a handle do not need it. */
void session_set_caller(struct session *session, pid_t thread);
/* handle_write(), or for .amlfs/control the command that is written. */
int session_write(struct session *session, struct handle *handle, uint64_t offset,
		  const char *bytes, size_t size, const struct completion *completion);

/* Carry out a task for the caller, as one step for undo. */
void session_perform(struct session *session, const struct task *task, struct task_result *result);

/* Milliseconds until session_tick() has work to do, or -1. */
int session_timeout(const struct session *session);
void session_tick(struct session *session);
/* A descriptor to poll, or -1. It is readable when the project's files may have changed. */
int session_watched(struct session *session);
/* Follow such a change, if there is one. Never waits. */
void session_notice(struct session *session);
/* Finish the saves that requests are waiting for. */
void session_complete(struct session *session);

/*
 * The mount is gone. Files that still count as open are closed: as usual if their
 * programs had closed them (`in_order`), else without what they had not flushed.
 */
void session_detach(struct session *session, bool in_order);
/* Append a line for each draft, and for each file that has been saved under another name. */
void session_report_drafts(struct session *session, struct buffer *out);
/* Append a line for each scratch file, which ends with the session. */
void session_report_scratch(struct session *session, struct buffer *out);
/* Append a line for each refusal, and say whether one came too late for its writer. */
bool session_report_refusals(const struct session *session, struct buffer *out);
/* Append a line that tells where the edits are, if the last save has failed. */
void session_report_unsaved(const struct session *session, struct buffer *out);
/* Try to save, and say whether all edits would outlive the process, if only in a journal. */
bool session_secure(struct session *session);
/* Save what is unsaved. With SAVE_AT_END, edits that cannot be saved now never will be. */
int session_finish(struct session *session, struct diag *why);

#endif
