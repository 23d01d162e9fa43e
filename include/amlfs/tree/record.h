/*
 * Records: `.meta`, `*.interface` and `*.link`, one `key = value` a line. A record
 * has a section for its own subject and, in a .meta, one for each attribute and
 * mirror of the directory, whose lines read `ENTRY/key = value`.
 */
#ifndef AMLFS_TREE_RECORD_H
#define AMLFS_TREE_RECORD_H

#include "amlfs/tree/property.h"

struct section {
	char *entry; /* NULL for the record's own subject */
	struct properties properties;
};

/* A zeroed record is empty. */
struct record {
	struct list sections; /* in the order of their first lines */
	struct map by_entry;
};

/* Append the content of an ENTRY_RECORD or ENTRY_META. */
void record_render(struct tree *tree, struct entry *entry, struct buffer *out);
/* Append one line. `entry` may be NULL. */
void record_add_line(struct buffer *out, const char *entry, const char *key, const char *value);
void record_add_section(struct buffer *out, const struct section *section);

/* The .meta of an ENTRY_OBJECT, whether or not it exists. Setting its `is_held` makes it exist. */
NEVER_NULL struct entry *meta_of(struct tree *tree, struct entry *directory);
/* Whether a directory has a .meta: a .d has one only while it has lines. */
bool meta_exists(struct tree *tree, struct entry *directory);
/* The subject of a record's own section; its node is NULL in the .meta of most .d directories. */
struct subject record_subject(struct tree *tree, struct entry *entry);
/* The attribute or mirror that `ENTRY/` names in a directory's .meta, or NULL. */
struct xml_node *meta_member(struct tree *tree, struct entry *directory, const char *entry);

/*
 * Split one line, which is changed in the course of it. Returns 1 and sets all
 * three (`*entry` maybe to NULL), 0 for a blank line or a comment, or -EINVAL.
 */
int record_split_line(char *line, char **entry, char **key, char **value, struct diag *why);
/* Add the lines of `text`. `kind` is that of the own subject, for hints about unknown keys. */
int record_parse(struct record *record, const char *text, unsigned kind, struct diag *why);
/* The section for `entry`, or NULL. */
struct section *record_find(const struct record *record, const char *entry);
/* The same, added if need be. */
NEVER_NULL struct section *record_section(struct record *record, const char *entry);
void record_release(struct record *record);

#endif
