/* Which parts of a container are its documents: by OPC's relationships, or else by their looks. */
#ifndef AMLFS_STORE_RELATIONSHIPS_H
#define AMLFS_STORE_RELATIONSHIPS_H

#include "part_index.h"

/*
 * Fill `entry_points` as store_entry_points() describes, and say whether the package
 * is signed. Fails if there is none. Messages do not name the archive.
 */
int relationships_read(const struct part_index *index, struct archive *archive,
		       struct list *entry_points, bool *is_signed, struct diag *why);

#endif
