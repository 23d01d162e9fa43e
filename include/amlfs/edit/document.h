/* Splitting a project and joining it again: documents that come and go with their aliases. */
#ifndef AMLFS_EDIT_DOCUMENT_H
#define AMLFS_EDIT_DOCUMENT_H

#include "amlfs/edit/editor.h"

/* Whether it has no hierarchy and no library. */
bool document_holds_nothing(const struct document *document);

/* Both are whole edits, as those in part.h. */

/* Make an empty document in the root's version, and an alias in the root unless one names it. */
int editor_add_document(struct editor *editor, const char *path, struct diag *why);
/* Remove one that holds nothing and that nothing uses, and every alias of it. */
int editor_remove_document(struct editor *editor, const struct document *document,
			   struct diag *why);

#endif
