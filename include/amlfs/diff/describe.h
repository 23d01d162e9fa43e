/* Nodes and values in the words of the tree. Strings go into the arena given. */
#ifndef AMLFS_DIFF_DESCRIBE_H
#define AMLFS_DIFF_DESCRIBE_H

#include "amlfs/diff/diff.h"
#include "amlfs/tree/property.h"

NEVER_NULL const char *describe_place(struct arena *arena, const struct entry *entry);
/* The path of the node, or of the nearest ancestor that has one. */
NEVER_NULL const char *describe_path(struct arena *arena, struct tree *tree,
				     const struct xml_node *node);
/*
 * A class as it is spelled; else the target's path, or "?" and the spelling.
 * NULL if it is empty.
 */
const char *describe_reference(struct arena *arena, struct tree *tree, const struct xml_node *node,
			       unsigned slot);
/* The value of an attribute. */
struct shown_value describe_value(struct arena *arena, const struct xml_node *attribute);
/* A line for each item of the value: the path of its target, or else "?" and the item. */
const char *describe_targets(struct arena *arena, struct tree *tree,
			     const struct xml_node *attribute);
/* What best sums a member up: its value, its ends, its master or its class. Maybe nothing. */
struct shown_value describe_member(struct arena *arena, struct tree *tree,
				   const struct xml_node *node);
/* Text as it is; what is large or binary, as its size and a hash. */
NEVER_NULL const char *describe_bytes(struct arena *arena, const struct buffer *bytes);
/* The same, but never as text. */
NEVER_NULL const char *describe_size(struct arena *arena, const struct buffer *bytes);

/* Append the value on one line, with quotes where it could be misread; "(none)" for none. */
void shown_value_add(struct buffer *out, struct shown_value value);

#endif
