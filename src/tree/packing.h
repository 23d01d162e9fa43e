/* What pack.c shares with unpack.c. */
#ifndef AMLFS_TREE_PACKING_H
#define AMLFS_TREE_PACKING_H

#include "amlfs/caex/file_reference.h"
#include "amlfs/tree/tree.h"

/* The document, if the part is CAEX or logic that can be read; else NULL. */
struct document *packing_document(struct tree *tree, struct part *part);
/* Append one line, made printable. */
void packing_say(struct buffer *lines, const char *format, ...) PRINTF_LIKE(2, 3);
/* file_reference_point(), unless that would change other bytes of the document. */
int packing_point(const struct file_reference *reference, const char *from, const char *to,
		  struct diag *why);

#endif
