/*
 * git rewrites files in place, so after a swap of names each object is given an ID that another
 * still has. The rest of the record applies at once. The ID waits as a draft of its own, until its
 * holder has gone or can be given another in the same edit.
 */
#ifndef AMLFS_CONTENT_GIT_PENDING_ID_H
#define AMLFS_CONTENT_GIT_PENDING_ID_H

#include "amlfs/state/draft.h"

/* git has written a record for `node` with this `id`, or NULL. Unless it has that now, it waits. */
void git_pending_id_note(struct session *session, struct xml_node *node, const char *id);
/* Be content with the ID that it has. */
void git_pending_id_forget(struct session *session, const struct xml_node *node);
/* Give out the IDs that can be had now. References keep to their objects. */
void git_pending_ids_grant(struct session *session);

#endif
