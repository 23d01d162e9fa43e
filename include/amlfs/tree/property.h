/*
 * An object's properties: all that it says apart from its members and its value.
 * One table of keys drives records, extended attributes and comparison.
 */
#ifndef AMLFS_TREE_PROPERTY_H
#define AMLFS_TREE_PROPERTY_H

#include "amlfs/tree/tree.h"

/* In the order of a record. The keys of a constraint repeat as a group. */
enum key {
	KEY_NAME,
	KEY_ID,
	KEY_A,
	KEY_B,
	KEY_CLASS,
	KEY_BASE,
	KEY_MIRROR,
	KEY_ROLE,
	KEY_SUPPORTS,
	KEY_MAPPING,
	KEY_DESCRIPTION,
	KEY_VERSION,
	KEY_REVISION,
	KEY_COPYRIGHT,
	KEY_SOURCE,
	KEY_CHANGE_MODE,
	KEY_TYPE,
	KEY_ATTRIBUTE_TYPE,
	KEY_TARGET,
	KEY_UNIT,
	KEY_DEFAULT,
	KEY_SEMANTIC,
	KEY_CONSTRAINT,
	KEY_MIN,
	KEY_MAX,
	KEY_REQUIRED,
	KEY_ALLOWED,
	KEY_REQUIREMENT,
	KEY_XML,
	KEY_STRAY_TEXT,
	KEY_PEER,
	KEY_CAEX,
	KEY_STANDARD,
	KEY_FILE_NAME,
	KEY_WRITER,
	KEY_ALIAS,
	KEY_COUNT
};

struct property {
	enum key key;
	const char *value;
	struct xml_node *node; /* the child element that it was read from, if any */
};

/* A zeroed set is empty. Values live in `strings` or in a document. */
struct properties {
	struct property *items;
	size_t count, capacity;
	struct arena strings;
};

/* Whose properties: a node, and the directory that the paths in them start from. */
struct subject {
	struct tree *tree;
	struct xml_node *node;
	struct entry *base;
	bool is_replaced; /* by another object of its name, whose ID it may therefore take */
};

const char *key_name(enum key key);
/* The key of this name, or KEY_COUNT. */
enum key key_find(const char *name);
bool key_applies(enum key key, unsigned kind);
/* Whether a repeated line adds to the property, and does not replace it. */
bool key_is_list(enum key key);
/* The key for this kind of node whose name is most like `name`. */
enum key key_nearest(const char *name, unsigned kind);
/* Fail with EINVAL, and say what may have been meant, if anything is near. */
int key_fail_unknown(struct diag *why, const char *name, unsigned kind);

/* The key that shows an XML attribute of this kind of node, other than a reference; or KEY_XML. */
enum key key_of_attr(unsigned kind, const char *name);
/* The key that shows a reference of `node`. */
enum key key_of_reference(const struct xml_node *node, unsigned slot);

static inline bool key_is_of_constraint(enum key key)
{
	return key >= KEY_CONSTRAINT && key <= KEY_REQUIREMENT;
}

/* The subject that a file, symlink or directory stands for. Its node is NULL if there is none. */
struct subject subject_of(struct tree *tree, struct entry *entry);

/* Append the subject's properties, in order. */
void properties_read(struct properties *properties, const struct subject *subject);
/* Append a copy of `value`. */
void properties_add(struct properties *properties, enum key key, const char *value);
/* The last value of `key`, or NULL. */
const char *properties_find(const struct properties *properties, enum key key);
/* Append the values of `key`, joined by line feeds. False if it has none. */
bool properties_join(const struct properties *properties, enum key key, struct buffer *out);
/* Take out every value of `key`. */
void properties_drop(struct properties *properties, enum key key);
void properties_release(struct properties *properties);

/*
 * Make the changes that lead from `before` to `after`; a key that is the same in
 * both is left as it is now. The result is not checked against the rules.
 */
int properties_write(const struct subject *subject, const struct properties *before,
		     const struct properties *after, struct diag *why);

/* Whether a role requirement has properties of its own, which then need a directory. */
bool role_has_details(const struct xml_node *role);

#endif
