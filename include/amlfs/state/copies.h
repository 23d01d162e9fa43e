/*
 * Making IDREF values follow a copy that a tool makes file by file, in any order. A new object
 * that asks for an ID which is taken is a copy of its holder. The values that the same process
 * writes, before or after, then name the copy. Paths play no part, since a path that leaves the
 * copied directory means something else in the new place.
 */
#ifndef AMLFS_STATE_COPIES_H
#define AMLFS_STATE_COPIES_H

#include "amlfs/state/state.h"

NEVER_NULL struct copies *copies_new(void);
void copies_free(struct copies *copies);

/* These two make logged changes, as part of the actor's edit. */

/* The value of `attribute` has been written. */
void copies_note_value(struct session *session, struct xml_node *attribute);
/* The record of `node` has been written, with this `id` or with none. */
void copies_note_record(struct session *session, struct xml_node *node, const char *id);

/* Whether `attribute`, which may be NULL, has a value, and this process has written its file. */
bool copies_value_came_from(const struct session *session, uint64_t process,
			    const struct xml_node *attribute);
/* Whether the actor has done so in the course of a copy. The value then outranks a `target`. */
bool copies_bring_value(const struct session *session, const struct xml_node *attribute);

/* The actor has listed the extended attributes of a file that has this `target`. */
void copies_note_listed_target(struct session *session, const char *target);
/*
 * Whether the actor, in setting `target`, only carries over what it has listed, as an editor does
 * after saving. That needs a value that it has written itself, or a new file with content.
 */
bool copies_carry_target(const struct session *session, const struct xml_node *attribute,
			 const char *target, bool is_new_file);

#endif
