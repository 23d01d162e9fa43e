/* Renaming and moving objects. */
#ifndef AMLFS_OPERATIONS_RENAME_H
#define AMLFS_OPERATIONS_RENAME_H

#include "amlfs/state/removal.h"

struct renaming {
	struct entry *source;
	struct entry *directory;
	const char *name;
	struct entry *target; /* what has that name there now, or NULL */
	bool is_copy; /* the source is one of many files that a tool writes: see struct writing */
	bool keeps_place; /* the source stays where it is among its siblings */
};

/*
 * Rename or move the source's object, with every reference to it. It replaces the target whole,
 * unless that is a file whose members would be lost.
 */
int rename_object(struct session *session, const struct renaming *renaming, struct diag *why);
/* Bring back what was removed, under the new name. There is no target. */
int rename_restore(struct session *session, const struct renaming *renaming,
		   const struct removal *removal, struct diag *why);

#endif
