/*
 * What refers to what. A node's references are in numbered slots. The first two are XML
 * attributes: a link's ends, a mapping's sides, or else the class, role or master that it names.
 *
 * The slots from SLOT_VALUE on stand in text, and are weak: nothing is removed or refused for
 * their sake. An attribute of the type xs:IDREF or xs:IDREFS, own or inherited, has one for each
 * item of its value. A GUID that names nothing is REFERENCE_MISSING there, and a constant such as
 * 10 is REFERENCE_EMPTY. The OldVersion and NewVersion nodes of a class have one for their path.
 * reference_is_weak() tells these slots from the others, and reference_is_value() an attribute's.
 *
 * Reading is as lenient as real files need; spelling is what the standard asks.
 */
#ifndef AMLFS_CAEX_REFERENCE_H
#define AMLFS_CAEX_REFERENCE_H

#include "amlfs/caex/project.h"

enum {
	SLOT_CLASS = 0,
	SLOT_A = 0,
	SLOT_B = 1,
	SLOT_OWN = 0,
	SLOT_ROLE = 1,
	SLOT_VALUE = 2 /* plus the position of the item */
};

/* What may separate the names in one side of a mapping. */
#define MAPPING_SEPARATORS "./"

enum reference_state {
	REFERENCE_EMPTY,
	REFERENCE_FOUND,
	REFERENCE_MISSING,     /* the place where it should be is there, and it is not */
	REFERENCE_NO_LIBRARY,  /* the library is in no document that we have */
	REFERENCE_NO_DOCUMENT, /* the alias names a document that we do not have */
	REFERENCE_NO_ALIAS,    /* the alias is not declared */
};

/* How a link end names its interface. */
enum link_form {
	LINK_BY_ID,	    /* as in CAEX 3.0 */
	LINK_BY_OWNER,	    /* the owner's ID and a name, as in CAEX 2.15 */
	LINK_BY_ID_AND_NAME /* its own ID and name, as in some Module Type Packages */
};

struct resolution {
	enum reference_state state;
	/* What it leads to. Whatever the state, this may be a built-in standard class. */
	struct xml_node *target;
	bool is_mirror;	   /* it names a master, not a class */
	bool is_relative;  /* a class path that does not begin at its library */
	bool is_ambiguous; /* more than one thing answers to it */
	enum link_form form;
};

struct reference {
	struct xml_node *node;
	unsigned slot;
	struct xml_node *target;
	/* Set by follow.h: the target's name, the node's parent and both documents, as captured. */
	const char *name;
	const struct xml_node *parent;
	const struct document *from, *to;
};

struct references {
	struct reference *items;
	size_t count, capacity;
};

static inline bool caex_is_mapping_pair(unsigned kind)
{
	return kind >= CAEX_ATTRIBUTE_MAPPING && kind <= CAEX_INTERFACE_ID_MAPPING;
}

static inline bool reference_is_weak(unsigned slot)
{
	return slot >= SLOT_VALUE;
}

static inline bool reference_is_value(const struct xml_node *node, unsigned slot)
{
	return reference_is_weak(slot) && node->kind == CAEX_ATTRIBUTE;
}

/* How many slots this kind has in XML attributes. The weak ones do not count. */
unsigned reference_count(unsigned kind);
/* One more than the last slot of `node`, weak ones included. Slots on the way may be empty. */
unsigned reference_slots(const struct xml_node *node);
/* The XML attribute that holds a slot; NULL for a weak one. */
const char *reference_attr(unsigned kind, unsigned slot);
/* The text that holds a slot; "" if it is absent. The items of a value share the whole value. */
NEVER_NULL const char *reference_text(const struct xml_node *node, unsigned slot);
/* Append the text of this slot alone, as it is now or as the source had it. */
void reference_add_text(struct buffer *out, const struct xml_node *node, unsigned slot);
void reference_add_original(struct buffer *out, const struct xml_node *node, unsigned slot);
/* Set it, as a logged change. The other items of a value stay. NULL is not for a weak slot. */
void reference_set_text(struct xml_node *node, unsigned slot, const char *text);

/* What a data type says of a value. */
enum id_type {
	ID_TYPE_NONE,
	ID_TYPE_ONE, /* xs:IDREF */
	ID_TYPE_LIST /* xs:IDREFS */
};

enum id_type id_type_named(const char *name);
/* By the attribute's own data type, or else the one that it inherits. */
enum id_type id_type_of(const struct xml_node *attribute);
/* Put the next item of a value into `item`, and move `rest` past it. False at the end. */
bool id_list_next(const char **rest, struct buffer *item);

struct resolution reference_resolve(const struct xml_node *node, unsigned slot);
struct xml_node *reference_target(const struct xml_node *node, unsigned slot);
/* The object that `node` mirrors, or NULL. Quick for the many that mirror nothing. */
struct xml_node *caex_master(const struct xml_node *node);

/* Resolve the path `text` to a class of this kind, as if it stood in `from`. */
struct resolution class_resolve(const struct xml_node *from, const char *text, unsigned kind);
/* Append the full path of a class or library, without an alias. */
void class_add_path(struct buffer *out, const struct xml_node *class);

/* Append the references that lead to `target`, weak ones included. */
void references_to(const struct xml_node *target, struct references *found);
/* The weak ones alone. */
void weak_references_to(const struct xml_node *target, struct references *found);
/* Append the links that end on `interface`; one that has both ends there comes twice. */
void links_of(const struct xml_node *interface, struct references *found);
void references_add(struct references *references, struct reference reference);
void references_release(struct references *references);

/* Append each way to read `text` as an owner's ID and a name: "ID NUL name", to be freed. */
void link_end_readings(const char *text, struct list *readings);

#endif
