/* File operations under a container's @files, as changes to its parts. */
#ifndef AMLFS_SESSION_FILES_H
#define AMLFS_SESSION_FILES_H

#include "rename.h"
#include "writer.h"

/* Whether it is a container's @files, or a folder or a part in that. */
bool files_hold(const struct session *session, const struct entry *entry);
/* Why such an entry cannot be written, or NULL. */
const char *files_read_only_reason(const struct session *session, const struct entry *entry);

/* Give the file `name` this content, whether it is there or not. */
int files_put(struct session *session, const struct entry *directory, const char *name,
	      const struct buffer *content, struct diag *why);
/* The new part is empty. Its entry is where a handle writes. */
int files_create(struct session *session, struct entry *directory, const char *name,
		 struct entry **entry, struct diag *why);
int files_commit(struct session *session, struct handle *handle, struct diag *why);
int files_unlink(struct session *session, struct entry *entry, struct diag *why);
/* Bring back the parts that the caller has unlinked in or below `top`. */
void files_restore_beneath(struct session *session, const struct entry *top);
int files_mkdir(struct session *session, struct entry *directory, const char *name,
		struct diag *why);
int files_rmdir(struct session *session, struct entry *folder);
/* Whether files_rename() is for this one. */
bool files_take_renaming(const struct session *session, const struct renaming *renaming);
int files_rename(struct session *session, const struct renaming *renaming, struct diag *why);

/* As in replace.h: whether it is a new part that nothing refers to, and what follows from that. */
bool files_is_stand_in(struct session *session, struct entry *entry);
int files_replace_stand_in(struct session *session, struct entry *backup, struct entry *stand_in,
			   struct diag *why);
/* Rename a part, and leave a copy as a scratch file under its present name. NULL if that fails. */
struct scratch *files_rename_back(struct session *session, const struct renaming *renaming);

#endif
