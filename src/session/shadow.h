/*
 * git tracks @logic and @files like the rest, and gives up a checkout half done if it cannot
 * write there. But what is there follows from refURIs that it may not have written yet. So it
 * writes into a shadow that only it sees, which is held against the real files when it has ended.
 */
#ifndef AMLFS_SESSION_SHADOW_H
#define AMLFS_SESSION_SHADOW_H

#include "process.h"

/* Whether the caller's change to this name goes into its shadow. */
bool shadow_takes(struct session *session, struct entry *directory, const char *name);
bool entry_is_shadow(const struct entry *entry);

/*
 * If the caller's shadow decides what it finds under a name, set `*entry`,
 * maybe to NULL, and return true.
 */
bool shadow_find(const struct session *session, const struct entry *directory, const char *name,
		 struct entry **entry);
NEVER_NULL struct entry *shadow_make(struct session *session, struct entry *directory,
				     const char *name, enum entry_form form);
/* Let it be absent for the caller. */
void shadow_remove(struct session *session, struct entry *entry);
/* Take that back. */
void shadow_forget(struct process *process, const struct entry *entry);
/* Whether the process has removed this name in its shadow. */
bool shadow_lacks(const struct process *process, const struct entry *directory, const char *name);

/* Put into a container the parts that are new, for which drafts may be waiting. */
void shadow_add_parts(struct session *session, struct process *process);
/* Write to the real files what can be written, and log what cannot. */
void shadow_settle(struct session *session, struct process *process);

#endif
