/* What a mount adds to edit/place.h for a new entry. */
#ifndef AMLFS_STATE_NEW_ENTRY_H
#define AMLFS_STATE_NEW_ENTRY_H

#include "amlfs/edit/place.h"
#include "amlfs/state/state.h"

/* Refuse a name that no object can have, or a directory in which none can be made. */
int new_entry_check(struct session *session, const struct entry *directory, const char *entry_name,
		    const struct name *name, struct diag *why);
/* place_new(), for a name as the caller has typed it. */
NEVER_NULL struct xml_node *new_entry_node(struct session *session, struct entry *directory,
					   const struct name *name, enum caex_kind kind);
/* Something has been put in the directory. */
void new_entry_note(struct session *session, struct entry *directory);

#endif
