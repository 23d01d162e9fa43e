/* What the rest of the layer needs of unlink(2) and rmdir(2). */
#ifndef AMLFS_OPERATIONS_UNLINK_H
#define AMLFS_OPERATIONS_UNLINK_H

#include "amlfs/state/removal.h"

/* Remove what a file or symlink stands for, and drop the entry. `*removal` may come back NULL. */
int remove_file(struct session *session, struct entry *entry, struct removal **removal,
		struct diag *why);
/* Unlink it, or remove the empty directory, as a whole operation. */
int remove_entry(struct session *session, struct entry *entry);
/* Whether a directory may be removed or replaced. */
bool directory_is_empty(struct session *session, struct entry *directory);

#endif
