/*
 * Renaming a file over another as one checked write: the target keeps its place, properties,
 * members and links, and the source goes.
 *
 * A "newcomer" is a file that has been created in this mount, whatever its name.
 */
#ifndef AMLFS_OPERATIONS_REPLACE_H
#define AMLFS_OPERATIONS_REPLACE_H

#include "rename.h"

bool entry_is_newcomer(struct session *session, struct entry *entry);
/* Whether the file is a newcomer that has nothing to lose if its content goes to `other`. */
bool replace_is_stand_in(struct session *session, struct entry *file, struct entry *other);
/* Whether the renaming of an object's file means no more than its content. */
bool replace_is_meant(struct session *session, const struct renaming *renaming);

/* Carry it out. If there is no target, the file is created. The source may be a scratch file. */
int replace_content(struct session *session, const struct renaming *renaming, struct diag *why);
/* The same for a newcomer that has become a logic item. It is taken back, or else removed. */
int replace_by_item(struct session *session, const struct renaming *renaming, struct diag *why);
/*
 * The object of `backup` was renamed away from the name that `stand_in` has now. Give it that name
 * again, and the content of the stand-in, whose inode it takes over.
 */
int replace_stand_in(struct session *session, struct entry *backup, struct entry *stand_in,
		     struct diag *why);

#endif
