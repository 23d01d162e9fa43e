/* What the rest of a mount needs to know of a caller that may be git. */
#ifndef AMLFS_STATE_GIT_H
#define AMLFS_STATE_GIT_H

#include "amlfs/state/draft.h"
#include "amlfs/state/process.h"

/* All of them for git, and none for another program. */
struct grants git_grants(const struct process *caller);
/* If the caller is git, have git_on_exit() called when it has ended. */
void git_await(struct process *caller);
bool git_is_awaited(const struct process *process);

/*
 * git renames a class by removing it, and comes to its users later. If the caller may remove `node`
 * so, returns the list for those users; else NULL. `top` is what comes back if one is left over.
 */
struct list *git_class_users(struct process *caller, const struct xml_node *node);
void git_note_removed_class(struct process *caller, struct entry *top);

/* To be cleared and then given to free(). */
NEVER_NULL struct git_run *git_run_new(void);
/* Forget all that points into the tree. */
void git_run_clear(struct git_run *run);

#endif
