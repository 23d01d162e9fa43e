/*
 * Links, mirrors and mappings that a removal took along. They come back when
 * their target's ID does, or when git puts another object in the target's place.
 */
#ifndef AMLFS_SESSION_ORPHAN_H
#define AMLFS_SESSION_ORPHAN_H

#include "state.h"

NEVER_NULL struct orphans *orphans_new(void);
void orphans_free(struct orphans *orphans);

/* `node` is about to be detached, because `cause` is. */
void orphan_note(struct session *session, struct xml_node *node, const struct xml_node *cause);
/* As claim_take_removal(), for a mirror that one of the actor's removals has taken along; or NULL.
 */
struct removal *orphan_vacancy(struct session *session, struct entry *directory, const char *name);
/* It has been removed on purpose, and shall not come back. */
void orphan_forget(struct session *session, const struct xml_node *node);
/* The same for the mappings of an element whose .meta has been written without them. */
void orphans_forget_mappings(struct session *session, const struct xml_node *owner);
/* Whether either has happened since it was taken along. */
bool orphan_is_forgotten(const struct session *session, const struct xml_node *node);
/* An edit stands: log what it took along, and put back what its changes since `mark` allow. */
void orphans_return(struct session *session, size_t mark);

#endif
