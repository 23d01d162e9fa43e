/*
 * Directories that a process is in the course of removing, as `rm -r` does. When one of its steps
 * is refused, they will not go, and so all that it has removed in them comes back.
 */
#ifndef AMLFS_OPERATIONS_RM_ROLLBACK_H
#define AMLFS_OPERATIONS_RM_ROLLBACK_H

#include "amlfs/state/rm_extent.h"
#include "amlfs/state/state.h"

/* Whether it is an object's own, and not one that is always there or merely derived. */
bool directory_is_removable(const struct entry *directory);
/* The topmost object that the caller is removing, of `directory` and those around it. */
NEVER_NULL struct entry *rm_top_object(struct session *session, struct entry *directory);

/* The removal of `entry` has been refused: make whole again what was going with it. */
void rm_roll_back(struct session *session, struct entry *entry, const struct diag *why);
/* Refuse to go on removing in what has been made whole. */
int rm_check_not_rolled_back(const struct session *session, const struct entry *entry,
			     struct diag *why);

#endif
