/*
 * Links, mirrors and mappings that a removal took along. They come back when
 * their target's ID does, or when git puts another object in the target's place.
 */
#ifndef AMLFS_STATE_DEPENDENTS_H
#define AMLFS_STATE_DEPENDENTS_H

#include "amlfs/state/state.h"

NEVER_NULL struct dependents *dependents_new(void);
void dependents_free(struct dependents *dependents);

/* `node` is about to be detached, because `cause` is. */
void dependent_note(struct session *session, struct xml_node *node, const struct xml_node *cause);
/* `top` is about to be detached. The weak references into it stay, and are logged. */
void dependents_note_stranded(struct session *session, const struct xml_node *top);
/* As claim_take_removal(), for a mirror that one of the actor's removals has taken along; or NULL.
 */
struct removal *dependent_removal(struct session *session, struct entry *directory,
				  const char *name);
/* It has been removed on purpose, and shall not come back. */
void dependent_forget(struct session *session, const struct xml_node *node);
/* The same for the mappings of an element whose .meta has been written without them. */
void dependents_forget_mappings(struct session *session, const struct xml_node *owner);
/* Whether either has happened since it was taken along. */
bool dependent_is_forgotten(const struct session *session, const struct xml_node *node);
/* An edit stands: log what it took along, and put back what its changes since `mark` allow. */
void dependents_return(struct session *session, size_t mark);

#endif
