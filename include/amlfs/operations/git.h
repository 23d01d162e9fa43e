/*
 * git inside the mount. Its repository is a real directory outside, which `.git` leads to.
 * A checkout removes all that it must before it writes anything, so some of its steps can be
 * judged only when it has ended.
 */
#ifndef AMLFS_OPERATIONS_GIT_H
#define AMLFS_OPERATIONS_GIT_H

#include "amlfs/state/process.h"

#define GIT_NAME ".git"

/* Show `.git` if the repository is there. */
void git_add_symlink(struct session *session);
/* `mkdir .git` at the root: makes the repository, and fails with EEXIST, which git ignores. */
int git_make_repository(struct session *session, struct diag *why);

/* rmdir of a folder that git has emptied, but that stays. `git clean` is told that it has gone. */
int git_remove_fixed_folder(struct session *session, struct entry *folder);

/* Settle what git has left open. */
void git_on_exit(struct session *session, struct process *process);

#endif
