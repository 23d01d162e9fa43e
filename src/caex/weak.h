/* The references that stand in text: the IDs in a value, and the class path in a revision. */
#ifndef AMLFS_CAEX_WEAK_H
#define AMLFS_CAEX_WEAK_H

#include "amlfs/caex/reference.h"

/* The item that was last looked up, so that going through a list does not start over each time. */
struct weak_cursor {
	const char *whole, *start;
	unsigned slot;
};

/* The project's cursor. Its index keeps it, and resets it at each change. */
NEVER_NULL struct weak_cursor *index_weak_cursor(struct project *project);

/* The node whose text holds the weak references of `node`, whatever its data type; or NULL. */
struct xml_node *weak_holder(const struct xml_node *node);
/* How many weak slots `node` has. */
unsigned weak_count(const struct xml_node *node);
/* Append the part of `whole`, a text of the holder, that belongs to the slot. */
void weak_add_item(struct buffer *out, const struct xml_node *node, unsigned slot,
		   const char *whole);
void weak_set_item(struct xml_node *node, unsigned slot, const char *text);

#endif
