/*
 * A compact XML tree that remembers its source bytes.
 *
 * Only elements are nodes. Comments, white space and the spelling of tags stay
 * in the source, from which the writer (write.h) copies them. All strings are
 * UTF-8, never change, and live as long as the document that they were made
 * for; so do nodes, attached or not. Nodes change only through change.h.
 */
#ifndef AMLFS_XML_NODE_H
#define AMLFS_XML_NODE_H

#include "amlfs/base/text.h"

struct xml_doc;
struct xml_source;

enum xml_empty_form {
	XML_FORM_UNKNOWN,
	XML_FORM_TAG,
	XML_FORM_PAIR
};

/* An element name, shared by the nodes of one source. */
struct xml_name {
	const char *local;
	const char *prefix;    /* "" if there is none */
	const char *qualified; /* as written */
	const char *uri;       /* "" if there is none */
	struct xml_source *source;
	struct xml_name *next;
	enum xml_empty_form empty_form; /* private: how the source writes it when it is empty */
	uint8_t tag; /* free for the layer that interprets the document; starts as 0 */
};

enum xml_flag {
	XML_DIRTY = 1,	  /* it, or something in it, has been changed at some time */
	XML_MIXED = 2,	  /* the source has text between its child elements */
	XML_MARKED = 4,	  /* free for the length of one function */
	XML_LANDMARK = 8, /* private: its place among its siblings is remembered */
};

struct xml_node {
	struct xml_node *parent, *first, *next;
	struct xml_node *prev; /* of the first child: the last; use xml_previous() */
	struct xml_name *name;
	const char *attrs;   /* name NUL value NUL ... NUL, namespace declarations included */
	const char *text;    /* character data; "" if it was read with children */
	void *view;	     /* free for the layer that shows the document */
	uint32_t start, end; /* the span in the source; both 0 for a node made later */
	uint32_t origin;     /* private: where its state before any change is kept */
	uint8_t flags;
	uint8_t kind; /* free for the layer that interprets the document; starts as 0 */
};

#define xml_each_child(child, node)                                                                \
	for (struct xml_node *child = (node)->first; child; child = child->next)
/* The children with one local name. `node` may be NULL. */
#define xml_each_named(child, node, local)                                                         \
	for (struct xml_node *child = xml_child(node, local); child;                               \
	     child = xml_next_named(child, local))
/* `top` and all below it, in document order. */
#define xml_each_below(node, top)                                                                  \
	for (struct xml_node *node = (struct xml_node *)(top); node; node = xml_walk(node, top))
/* The names in a block of attributes; xml_attr_value() gives each one's value. */
#define xml_each_attr(name, attrs)                                                                 \
	for (const char *name = (attrs); *name; name = xml_attr_value(xml_attr_value(name)))

static inline const char *xml_attr_value(const char *name)
{
	return name + strlen(name) + 1;
}

static inline struct xml_node *xml_last(const struct xml_node *node)
{
	return node->first ? node->first->prev : NULL;
}

static inline struct xml_node *xml_previous(const struct xml_node *node)
{
	return node->parent && node->parent->first != node ? node->prev : NULL;
}

/* Whether the node was read from a source, and not made by an edit. */
static inline bool xml_is_parsed(const struct xml_node *node)
{
	return node->end != 0;
}

/* The value of the attribute written as `name`, or NULL. `node` may be NULL. */
const char *xml_attr(const struct xml_node *node, const char *name);
/* The same in a block of attributes. */
const char *xml_attrs_find(const char *attrs, const char *name);
/* The value of the attribute `local` in the namespace `uri`, whatever its prefix, or NULL. */
const char *xml_attr_ns(const struct xml_node *node, const char *uri, const char *local);
bool xml_attr_is_declaration(const char *name);
/* The number of its attributes, without namespace declarations. */
size_t xml_count_attrs(const struct xml_node *node);

/* The URI that the first `length` bytes of `prefix` stand for at `node`, or NULL. */
const char *xml_namespace(const struct xml_node *node, const char *prefix, size_t length);

/* These three go by the local name alone, and take NULL for `node`. */
bool xml_is(const struct xml_node *node, const char *local);
struct xml_node *xml_child(const struct xml_node *node, const char *local);
struct xml_node *xml_next_named(const struct xml_node *node, const char *local);

/* The node after `node` in document order within `top`, or NULL. */
struct xml_node *xml_walk(const struct xml_node *node, const struct xml_node *top);
/* The same, but not descending into `node`. */
struct xml_node *xml_walk_past(const struct xml_node *node, const struct xml_node *top);
/* Whether `node` is `top` or lies below it. */
bool xml_contains(const struct xml_node *top, const struct xml_node *node);
/* The number of its ancestors. */
size_t xml_depth(const struct xml_node *node);

/* The document that holds the node, or NULL if it or an ancestor is detached. */
struct xml_doc *xml_document(const struct xml_node *node);
/* The same, but for a detached node the document that its topmost ancestor was made for. */
NEVER_NULL struct xml_doc *xml_owner(const struct xml_node *node);
/* Its line in the source as it was read; for a later node, that of its nearest parsed ancestor. */
unsigned xml_line(const struct xml_node *node);

/* In mixed content, append the text that precedes `child`, or with NULL that ends `node`. */
void xml_add_text_before(struct buffer *out, const struct xml_node *node,
			 const struct xml_node *child);
/* Whether the element has text that is not blank, apart from that of its children. */
bool xml_has_own_text(const struct xml_node *node);
/* Append that text: each stretch between children trimmed, and a space between two. */
void xml_add_own_text(struct buffer *out, const struct xml_node *node);
/* Append all character data in and below the node, in order. */
void xml_add_all_text(struct buffer *out, const struct xml_node *node);

#endif
