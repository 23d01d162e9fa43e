/*
 * Changes in CAEX's terms, logged in the project's log. They keep the schema's
 * order and check nothing: the caller has the result checked, and rolls it back.
 */
#ifndef AMLFS_CAEX_EDIT_H
#define AMLFS_CAEX_EDIT_H

#include "amlfs/caex/project.h"

/* A detached node for the document of `near`. Elements and interfaces get a fresh ID. */
NEVER_NULL struct xml_node *edit_new(const struct xml_node *near, enum caex_kind kind,
				     const char *name);
/* Put `node` into `parent`: where it once was, if it was, else after the last of its kind. */
void edit_insert(struct xml_node *node, struct xml_node *parent);
/* The same, but ahead of `before` if that is a child of `parent` of the same kind. */
void edit_insert_before(struct xml_node *node, struct xml_node *parent, struct xml_node *before);
/* A new child without a name, already inserted. */
NEVER_NULL struct xml_node *edit_add(struct xml_node *parent, enum caex_kind kind);
void edit_detach(struct xml_node *node);

/*
 * A detached copy of `node` in the spelling of the document of `near`, IDs included.
 * If `copies` is given, it learns each CAEX node's copy.
 */
NEVER_NULL struct xml_node *edit_copy(const struct xml_node *near, const struct xml_node *node,
				      struct map *copies);

/* Set an XML attribute, or remove it with NULL. */
void edit_set_attr(struct xml_node *node, const char *name, const char *value);
/* The ID of an object, which gets a fresh one if it has none. */
NEVER_NULL const char *edit_ensure_id(struct xml_node *node);
void edit_set_text(struct xml_node *node, const char *text);
/* Set the text of the one child of this kind, such as the Value; NULL removes the child. */
void edit_set_child_text(struct xml_node *parent, enum caex_kind kind, const char *text);

/* The log that changes to `node` go to. */
NEVER_NULL struct xml_log *edit_log(const struct xml_node *node);

#endif
