/* The end of every operation, and what the session does between operations. */
#ifndef AMLFS_CONTENT_CONCLUDE_H
#define AMLFS_CONTENT_CONCLUDE_H

#include "amlfs/state/state.h"

/*
 * End an operation that may have edited: log `err` as the refusal of `name` in
 * `place` (or with a NULL name, of `place`), settle drafts, save and tell the cache.
 */
int session_conclude(struct session *session, int err, const struct entry *place, const char *name,
		     const struct diag *why);
/* The same when there is nothing to refuse. */
void session_wrap_up(struct session *session);
/* Try the drafts again. Unless `thoroughly`, many drafts are tried only every so many edits. */
void drafts_settle(struct session *session, bool thoroughly);

#endif
