/* .amlfs/log, and the refusals that those who ask afterwards are told of. */
#ifndef AMLFS_STATE_LOG_H
#define AMLFS_STATE_LOG_H

#include "amlfs/state/state.h"

/* `place` may be NULL. */
void log_event(struct session *session, const char *event, const struct entry *place,
	       const char *text);
void log_add_refusal(struct session *session, struct buffer *out, const struct entry *place,
		     const char *name, const struct diag *why);
void log_refusal(struct session *session, const struct entry *place, const char *name,
		 const struct diag *why);
/* Log a refusal that its caller gets as an error. */
void log_answered_refusal(struct session *session, const struct entry *place, const char *name,
			  const struct diag *why);
/* Log one of something that has been acknowledged. The next sync, unmount or run fails for it. */
void log_loss(struct session *session, const struct entry *place, const char *name,
	      const struct diag *why);
/* Append a line for each loss since the last call. */
void log_report_losses(struct session *session, struct buffer *out);
/* A write was refused at its close. `line` is from log_add_refusal(). */
void log_late_refusal(struct session *session, const char *line);
/* Append a line for each refusal, and say whether one came too late for its writer. */
bool log_report_refusals(const struct session *session, struct buffer *out);

NEVER_NULL const char *log_text(const struct session *session);
NEVER_NULL const char *log_last_refusal(const struct session *session);
size_t log_refusal_count(const struct session *session);

NEVER_NULL struct events *events_new(void);
void events_free(struct events *events);

#endif
