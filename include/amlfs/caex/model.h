/*
 * The CAEX content model, for 2.15 and 3.0: which elements exist, and what each
 * may hold, in which order. One table serves the schema check and says where a
 * new child goes.
 */
#ifndef AMLFS_CAEX_MODEL_H
#define AMLFS_CAEX_MODEL_H

#include "amlfs/xml/node.h"

#define CAEX_NAMESPACE "http://www.dke.de/CAEX"
#define XSI_NAMESPACE "http://www.w3.org/2001/XMLSchema-instance"

/* Bits, so that a table row can hold for both. */
enum caex_version {
	CAEX_2 = 1,
	CAEX_3 = 2,
	CAEX_ANY = 3
};

/* The `kind` of a node. The order matters to the predicates below. */
enum caex_kind {
	CAEX_FOREIGN, /* not CAEX, or inside something that holds any XML */
	CAEX_FILE,
	CAEX_HIERARCHY,
	CAEX_INTERFACE_LIB,
	CAEX_ROLE_LIB,
	CAEX_UNIT_LIB,
	CAEX_ATTRIBUTE_LIB,
	CAEX_INTERFACE_CLASS,
	CAEX_ROLE_CLASS,
	CAEX_UNIT_CLASS,
	CAEX_ATTRIBUTE_TYPE,
	CAEX_ELEMENT,
	CAEX_ATTRIBUTE,
	CAEX_INTERFACE,
	CAEX_LINK,
	CAEX_ROLE,
	CAEX_SUPPORTED_ROLE,
	CAEX_MAPPING,
	CAEX_ATTRIBUTE_MAPPING,
	CAEX_INTERFACE_NAME_MAPPING,
	CAEX_INTERFACE_ID_MAPPING,
	CAEX_DESCRIPTION,
	CAEX_VERSION,
	CAEX_REVISION,
	CAEX_COPYRIGHT,
	CAEX_ADDITIONAL,
	CAEX_SOURCE_OBJECT,
	CAEX_STANDARD,
	CAEX_SOURCE_DOCUMENT,
	CAEX_EXTERNAL_REFERENCE,
	CAEX_DEFAULT_VALUE,
	CAEX_VALUE,
	CAEX_SEMANTIC,
	CAEX_CONSTRAINT,
	CAEX_ORDINAL,
	CAEX_NOMINAL,
	CAEX_UNKNOWN_TYPE,
	CAEX_MAX_VALUE,
	CAEX_REQUIRED_VALUE,
	CAEX_MIN_VALUE,
	CAEX_REQUIREMENTS,
	CAEX_REVISION_DATE,
	CAEX_OLD_VERSION,
	CAEX_NEW_VERSION,
	CAEX_AUTHOR,
	CAEX_COMMENT,
	CAEX_KIND_COUNT
};

#define CAEX_BIT(kind) ((uint64_t)1 << (kind))

/* The children of one kind. `node` may be NULL. */
#define caex_each(child, node, wanted)                                                             \
	for (struct xml_node *child = caex_child(node, wanted); child; child = caex_next(child))

static inline bool caex_is_library(unsigned kind)
{
	return kind >= CAEX_INTERFACE_LIB && kind <= CAEX_ATTRIBUTE_LIB;
}

static inline bool caex_is_class(unsigned kind)
{
	return kind >= CAEX_INTERFACE_CLASS && kind <= CAEX_ATTRIBUTE_TYPE;
}

/* What the standard calls a CAEXObject: it has a Name and may have an ID. */
static inline bool caex_is_object(unsigned kind)
{
	return kind >= CAEX_HIERARCHY && kind <= CAEX_LINK;
}

/* The kind of class in a kind of library, and back. */
static inline enum caex_kind caex_class_kind(unsigned library)
{
	return library - CAEX_INTERFACE_LIB + CAEX_INTERFACE_CLASS;
}

static inline enum caex_kind caex_library_kind(unsigned class)
{
	return class - CAEX_INTERFACE_CLASS + CAEX_INTERFACE_LIB;
}

struct caex_child_rule {
	enum caex_kind kind;	    /* CAEX_FOREIGN ends a list */
	enum caex_version allowed;  /* in which versions it may occur */
	enum caex_version repeats;  /* ... more than once */
	enum caex_version required; /* ... must occur */
};

struct caex_attr_rule {
	const char *name; /* NULL ends a list */
	enum caex_version allowed, required;
};

enum caex_content {
	CAEX_HOLDS_ELEMENTS,
	CAEX_HOLDS_TEXT,
	CAEX_HOLDS_VALUE, /* any XML in 2.15, text in 3.0 */
	CAEX_HOLDS_ANYTHING,
	CAEX_HOLDS_NOTHING,
};

struct caex_rules {
	const char *tag;
	const char *noun; /* for messages */
	enum caex_content content;
	bool has_header; /* it opens with caex_header and may have ChangeMode */
	bool is_choice;	 /* it has exactly one of its `children` */
	const struct caex_child_rule *children; /* after the header, in order */
	const struct caex_attr_rule *attrs; /* besides ChangeMode, and an object's ID and Name */
};

extern const struct caex_child_rule caex_header[];
extern const struct caex_rules caex_rules[CAEX_KIND_COUNT];

/* The rule for `child` in `parent`, or NULL if no version has it. Sets its `rank` in the order. */
const struct caex_child_rule *caex_child_rule(unsigned parent, unsigned child, int *rank);
/* Whether some version gives this kind of element the XML attribute `name`. */
bool caex_knows_attr(unsigned kind, const char *name);

/*
 * Set the kind of `node` and of all below it, given its parent's kind and the
 * document's CAEX namespace. An object out of its place is still an object.
 */
void caex_classify(struct xml_node *node, unsigned parent, const char *uri);

struct xml_node *caex_child(const struct xml_node *node, unsigned kind);
/* The next sibling of the same kind. */
struct xml_node *caex_next(const struct xml_node *node);
/* The first child of this kind and Name, by a scan. `node` may be NULL. */
struct xml_node *caex_named_child(const struct xml_node *node, unsigned kind, const char *name);
/* The Name; "" if it has none. */
NEVER_NULL const char *caex_name(const struct xml_node *node);
/* The ID; NULL if it has none or an empty one. */
const char *caex_id(const struct xml_node *node);
/* The text of an attribute's Value; NULL if it has none. `attribute` may be NULL. */
const char *caex_value(const struct xml_node *attribute);
/* The nearest object or file at or above `node`, or NULL. */
struct xml_node *caex_object_of(const struct xml_node *node);

#endif
