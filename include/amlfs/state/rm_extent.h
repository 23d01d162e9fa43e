/* How far a recursive removal reaches. */
#ifndef AMLFS_STATE_RM_EXTENT_H
#define AMLFS_STATE_RM_EXTENT_H

#include "amlfs/state/state.h"

/* Whether the caller is removing it with all that it holds. */
bool rm_is_removing(struct session *session, struct entry *directory);

#endif
