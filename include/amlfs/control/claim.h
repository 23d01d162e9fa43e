/* Locking a project, so that only one process writes to it. */
#ifndef AMLFS_CONTROL_CLAIM_H
#define AMLFS_CONTROL_CLAIM_H

#include "amlfs/base/diag.h"
#include "amlfs/store/lock.h"

/*
 * Take the project's lock, before reading it. Waits for a mount that is still saving, and
 * fails with EBUSY, naming it, for one that is running.
 */
int claim_project(const char *path, struct lock *lock, struct diag *why);

#endif
