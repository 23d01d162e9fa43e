/*
 * When the documents are saved, and the journal that holds their edits until then. After a
 * failure the edits are still held, and it is tried again. A save that nobody is waiting
 * in line for runs in a thread of its own, on a snapshot, while requests are served.
 */
#ifndef AMLFS_SESSION_SAVER_H
#define AMLFS_SESSION_SAVER_H

#include "amlfs/session/handle.h"
#include "amlfs/store/journal.h"
#include "state.h"

#define CONFLICT_PREFIX NOT_SAVED "conflict: "

NEVER_NULL struct saver *saver_new(const struct session *session);
void saver_free(struct saver *saver);

/* Refuse the changes since `mark` if neither the project's files nor a journal could take them. */
int saver_check_room(struct session *session, size_t mark, struct diag *why);
/* The same for a file whose content may be judged only at its close, where errors are ignored. */
int saver_check_room_to_write(struct session *session, bool is_part, struct diag *why);
/* The changes since `mark` stand. */
void saver_note_edit(struct session *session, size_t mark);
/* Roll back changes that stood. */
void saver_roll_back(struct session *session, size_t mark);
/* Make the operation's edits last, as the mode asks. */
void saver_after_operation(struct session *session);
/* Milliseconds until saver_tick() has work to do, or -1. */
int saver_timeout(const struct session *session);
void saver_tick(struct session *session);

/* Save now, in any mode, and wait for it. */
int saver_save(struct session *session, struct diag *why);
/*
 * The one save of SAVE_AT_END, after which the session is good only for reports. Unless it
 * succeeds, nothing of it stays, even if the process is killed.
 */
int saver_save_or_drop(struct session *session, struct diag *why);
/*
 * A journal cannot hold changes to a container's parts, so they are saved before they stand.
 * With SAVE_AT_END these three do nothing. First save all else, which clears the journal.
 */
int saver_make_way(struct session *session, struct diag *why);
/* Save the project as it is this moment, past the journal. A failure leaves no trace. */
int saver_save_parts(struct session *session, struct diag *why);
/* The edits that have been noted since were in that save. */
void saver_note_saved(struct session *session);
/* Count a change that the log does not hold. */
void saver_note_parts(struct session *session);
/*
 * Have all edits so far saved, unless the mode is SAVE_AT_END. Returns 0, or -EINPROGRESS
 * and calls the completion later. Conflicts, and the reason for a failure, are appended to `reply`.
 */
int saver_sync(struct session *session, const struct completion *completion, struct buffer *reply);

/* Whether the files, as last read or saved, hold everything. */
bool saver_is_at_rest(const struct session *session);
/* Whether some edits are neither saved nor in a journal. */
bool saver_is_exposed(const struct session *session);
/* After a failed save, append a line that tells where the edits are. */
void saver_report_unsaved(const struct session *session, struct buffer *out);
bool saver_is_saving(const struct session *session);
/* Append its lines of .amlfs/status. */
void saver_describe(const struct session *session, struct buffer *out);
/* Append a line for each file that has been saved beside another program's version. */
void saver_report_conflicts(const struct session *session, const char *prefix, struct buffer *out);

/* Replay a journal that an earlier mount has left, and tell of it in the notices. */
void saver_recover(struct session *session);
/* recovery.c: the work of that. */
void recover_journals(struct session *session, struct journal *journal, struct journal *spare);

#endif
