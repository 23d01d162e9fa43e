/* File operations under a container's @files, as changes to its parts. */
#ifndef AMLFS_OPERATIONS_PARTS_H
#define AMLFS_OPERATIONS_PARTS_H

#include "amlfs/state/writers.h"
#include "rename.h"

/* Give the file `name` this content, whether it is there or not. */
int parts_put(struct session *session, const struct entry *directory, const char *name,
	      const struct buffer *content, struct diag *why);
/* The new part is empty. Its entry is where a handle writes. */
int parts_create(struct session *session, struct entry *directory, const char *name,
		 struct entry **entry, struct diag *why);
int parts_commit(struct session *session, struct handle *handle, struct diag *why);
int parts_unlink(struct session *session, struct entry *entry, struct diag *why);
/* Bring back the parts that the caller has unlinked in or below `top`. */
void parts_restore_beneath(struct session *session, const struct entry *top);
int parts_mkdir(struct session *session, struct entry *directory, const char *name,
		struct diag *why);
int parts_rmdir(struct session *session, struct entry *folder);
/* Whether parts_rename() is for this one. */
bool parts_take_renaming(const struct session *session, const struct renaming *renaming);
int parts_rename(struct session *session, const struct renaming *renaming, struct diag *why);

/* As in replace.h: whether it is a new part that nothing refers to, and what follows from that. */
bool parts_is_stand_in(struct session *session, struct entry *entry);
int parts_replace_stand_in(struct session *session, struct entry *backup, struct entry *stand_in,
			   struct diag *why);
/* Rename a part, and leave a copy as a scratch file under its present name. NULL if that fails. */
struct scratch *parts_rename_back(struct session *session, const struct renaming *renaming);

#endif
