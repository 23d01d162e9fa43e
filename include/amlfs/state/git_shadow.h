/*
 * git tracks @logic and @files like the rest, and gives up a checkout half done if it cannot
 * write there. But what is there follows from refURIs that it may not have written yet. So it
 * writes into a shadow that only it sees, which is held against the real files when it has ended.
 */
#ifndef AMLFS_STATE_GIT_SHADOW_H
#define AMLFS_STATE_GIT_SHADOW_H

#include "amlfs/state/process.h"

/* Whether the caller's change to this name goes into its shadow. */
bool git_shadow_takes(struct session *session, struct entry *directory, const char *name);
bool entry_is_shadow(const struct entry *entry);

/*
 * If the caller's shadow decides what it finds under a name, set `*entry`,
 * maybe to NULL, and return true.
 */
bool git_shadow_find(const struct session *session, const struct entry *directory, const char *name,
		     struct entry **entry);
NEVER_NULL struct entry *git_shadow_make(struct session *session, struct entry *directory,
					 const char *name, enum entry_form form);
/* Let it be absent for the caller. */
void git_shadow_remove(struct session *session, struct entry *entry);
/* Take that back. */
void git_shadow_forget(struct process *process, const struct entry *entry);
/* Whether the process has removed this name in its shadow. */
bool git_shadow_lacks(const struct process *process, const struct entry *directory,
		      const char *name);

/* Whether the process has written this entry in its shadow, and not replaced it since. */
bool git_shadow_is_current(const struct process *process, const struct entry *entry);

#endif
