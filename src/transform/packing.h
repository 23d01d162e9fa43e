/* What pack.c shares with unpack.c. */
#ifndef AMLFS_TRANSFORM_PACKING_H
#define AMLFS_TRANSFORM_PACKING_H

#include "amlfs/caex/file_reference.h"
#include "amlfs/tree/tree.h"

/* Append one line, made printable. */
void packing_say(struct buffer *lines, const char *format, ...) PRINTF_LIKE(2, 3);
/* file_reference_point(), unless that would change other bytes of the document. */
int packing_point(const struct file_reference *reference, const char *from, const char *to,
		  struct diag *why);

/* pack_collada.c: what file_reference.h does for CAEX and logic. */
bool collada_is_document(const struct document *document);
void collada_find_references(struct file_references *found, struct document *document);
void collada_point(const struct file_reference *reference, const char *from, const char *to);

#endif
