/* What git runs once git-setup has configured it. Each returns the exit status. */
#ifndef AMLFS_SHELL_GIT_DRIVERS_H
#define AMLFS_SHELL_GIT_DRIVERS_H

#include <stdbool.h>

/*
 * An external diff, with the arguments of GIT_EXTERNAL_DIFF. What is no project gets git's own
 * diff, after the reason unless `passes_others`.
 */
int git_drive_diff(char *const *arguments, int count, bool passes_others);
/* A core.fsmonitor, which git asks before it looks at the work tree: has the mounts save. */
int git_drive_monitor(const char *protocol_version);
/* A hook that fails if the commit would miss an edit. */
int git_drive_commit(void);

#endif
