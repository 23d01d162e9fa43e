/* From the content of a value's file to the attribute's Value. */
#ifndef AMLFS_EDIT_VALUE_H
#define AMLFS_EDIT_VALUE_H

#include "amlfs/tree/tree.h"

/* Refuse what no file of a document can hold. With `unfinished`, more bytes may follow. */
int value_check_bytes(const struct buffer *bytes, bool unfinished, struct diag *why);
/* `text` without a Windows tool's byte order mark, unless the `present` text (or NULL) has one. */
NEVER_NULL const char *value_without_mark(const char *text, const char *present);
/*
 * Make the logged changes, unchecked. An empty file means no Value. A line end alone means an empty
 * one, which is refused where the type forbids it, unless it `may_be_empty`.
 */
int value_change(struct xml_node *attribute, const char *content, bool may_be_empty,
		 struct diag *why);

#endif
