/* The record of itself that IEC 62714-1 asks of each writing tool. */
#ifndef AMLFS_TREE_STAMP_H
#define AMLFS_TREE_STAMP_H

#include "amlfs/tree/tree.h"

/* Add amlfs to the writers of a CAEX document, or bring its time up to date. */
void stamp_document(struct tree *tree, const struct document *document);
/* The same for a logic document. Only AML logic has a place for it. */
void stamp_logic_document(struct tree *tree, const struct document *document);

/* Append a new, empty document with the standard header, which amlfs has written. */
void stamp_new_document(struct buffer *out, const char *file_name, enum caex_version version);

#endif
