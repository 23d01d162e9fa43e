/* Holding the shadow of a git that has ended against the real files. */
#ifndef AMLFS_OPERATIONS_GIT_SHADOW_SETTLE_H
#define AMLFS_OPERATIONS_GIT_SHADOW_SETTLE_H

#include "amlfs/state/git_shadow.h"

/* Put into a container the parts that are new, for which drafts may be waiting. */
void git_shadow_add_parts(struct session *session, struct process *process);
/* Write to the real files what can be written, and log what cannot. */
void git_shadow_settle(struct session *session, struct process *process);

#endif
