/* Adding, replacing, moving and removing a container's parts. Paths are those of struct part. */
#ifndef AMLFS_SESSION_PART_EDIT_H
#define AMLFS_SESSION_PART_EDIT_H

#include "state.h"

/* Refuse a path that OPC cannot hold, or that is too like another's. `except` may be NULL. */
int part_check_path(struct session *session, const char *path, bool is_folder, const char *except,
		    struct diag *why);
/* Whether it has been read as CAEX or logic, and so changes through its own entries. */
bool part_is_document(struct tree *tree, struct part *part);
/* Whether it could not be removed, because something refers to it or to what it holds. */
bool part_is_in_use(struct session *session, const struct part *part);

/* Each of these is one edit, and is saved when it returns. */
int part_put(struct session *session, const char *path, const struct buffer *content,
	     struct part **made, struct diag *why);
int part_remove(struct session *session, struct part *part, struct diag *why);
/* Put removed parts back where they were, if that place is still free. */
int parts_restore(struct session *session, const struct list *parts, struct diag *why);
/* Move the part at `from`, or those that @files shows below it. It replaces one that is at `to`. */
int parts_move(struct session *session, const char *from, const char *to, struct diag *why);

#endif
