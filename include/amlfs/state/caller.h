/*
 * The programs that amlfs knows by name. Everything else is decided by what happens to a file;
 * these few give no other sign in time. amlfs(5) lists them under CAVEATS.
 */
#ifndef AMLFS_STATE_CALLER_H
#define AMLFS_STATE_CALLER_H

#include "amlfs/state/process.h"

/* Whether it is git now; a process may have been a shell a moment ago. */
bool caller_is_git(const struct process *process);
/* Whether it is git, and has been given this command. */
bool caller_runs_git(struct process *process, const char *command);
/* Whether it goes by a list of its own, and not by what it finds in a directory. */
bool caller_works_from_list(const struct process *process);
/* Whether it never creates a file again that it has unlinked. */
bool caller_only_removes(const struct process *process);
/* Whether it copies files, in any order, and may unlink each one's old version first. */
bool caller_copies(const struct process *process);

/* Whether one of its processes writes the files while another sets their extended attributes. */
bool caller_sets_xattrs_apart(const struct process *process);

#endif
