/* When the documents are saved. After a failure the edits are still held, and it is tried again. */
#ifndef AMLFS_SESSION_SAVER_H
#define AMLFS_SESSION_SAVER_H

#include "state.h"

NEVER_NULL struct saver *saver_new(const struct session *session);
void saver_free(struct saver *saver);

void saver_note_edit(struct session *session);
/* Make the operation's edits last, as the mode asks. */
void saver_after_operation(struct session *session);
/* Milliseconds until saver_tick() has work to do, or -1. */
int saver_timeout(const struct session *session);
void saver_tick(struct session *session);

/* Save now, in any mode. */
int saver_save(struct session *session, struct diag *why);
/* The same, unless the mode is SAVE_AT_END. */
int saver_sync(struct session *session, struct diag *why);
/* Append its lines of .amlfs/status. */
void saver_describe(const struct session *session, struct buffer *out);

#endif
