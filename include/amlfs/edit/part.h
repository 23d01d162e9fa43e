/*
 * Adding, replacing, moving and removing a project's parts. Paths are those of struct part.
 * In a folder, parts are only added and removed, and a file that exists is refused with EEXIST.
 */
#ifndef AMLFS_EDIT_PART_H
#define AMLFS_EDIT_PART_H

#include "amlfs/edit/editor.h"

/* Refuse a path that OPC cannot hold, or that is too like another's. `except` may be NULL. */
int part_check_path(struct editor *editor, const char *path, bool is_folder, const char *except,
		    struct diag *why);
/* Whether it has been read as CAEX or logic, and so changes through its own entries. */
bool part_is_document(struct tree *tree, struct part *part);
/* Whether it could not be removed, because something refers to it or to what it holds. */
bool part_is_in_use(struct editor *editor, const struct part *part);

/* Each of these is a whole edit. The listener has saved it when it returns. */
int editor_put_part(struct editor *editor, const char *path, const struct buffer *content,
		    struct part **made, struct diag *why);
int editor_remove_part(struct editor *editor, struct part *part, struct diag *why);
/* Put removed parts back where they were, if that place is still free. */
int editor_restore_parts(struct editor *editor, const struct list *parts, struct diag *why);
/* Move the part at `from`, or those that @files shows below it. It replaces one that is at `to`. */
int editor_move_parts(struct editor *editor, const char *from, const char *to, struct diag *why);

#endif
