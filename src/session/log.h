/* Refusals, for those who ask afterwards. state.h has the functions that log. */
#ifndef AMLFS_SESSION_LOG_H
#define AMLFS_SESSION_LOG_H

#include "state.h"

/* Log a refusal that its caller gets as an error. */
void log_answered_refusal(struct session *session, const struct entry *place, const char *name,
			  const struct diag *why);
/* Log one of something that has been acknowledged. The next sync, unmount or run fails for it. */
void log_loss(struct session *session, const struct entry *place, const char *name,
	      const struct diag *why);
/* Append a line for each loss since the last call. */
void log_report_losses(struct session *session, struct buffer *out);

#endif
