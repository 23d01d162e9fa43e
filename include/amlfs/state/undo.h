/* Undo goes by steps: all that one process did, until another edited. */
#ifndef AMLFS_STATE_UNDO_H
#define AMLFS_STATE_UNDO_H

#include "amlfs/state/state.h"

/* The actor has made an edit, which began at these marks of the log and of the layout. */
void undo_note_step(struct session *session, size_t mark, size_t layout_mark);
/* The log has been rolled back to `mark`. */
void undo_forget_from(struct session *session, size_t mark);
int undo_last_step(struct session *session, struct diag *why);
/* An operation has ended: drop the oldest steps if they hold too much, and free what is unused. */
void undo_trim(struct session *session);
void undo_forget_all(struct session *session);

NEVER_NULL struct steps *steps_new(void);
void steps_free(struct steps *steps);

#endif
