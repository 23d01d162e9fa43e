/* Private to the layer: the steps of a conversion, in the order that convert.c takes them. */
#ifndef AMLFS_CONVERT_CONVERT_STEPS_H
#define AMLFS_CONVERT_CONVERT_STEPS_H

#include "amlfs/caex/edit.h"
#include "amlfs/caex/reference.h"
#include "amlfs/convert/convert.h"

/* Append the nodes of these kinds (CAEX_BIT), but for those in attribute type libraries. */
void convert_collect(const struct conversion *conversion, uint64_t kinds, struct list *nodes);
/* Move `node` to its place in `parent`, with the namespaces that it needs. */
void convert_move(struct xml_node *node, struct xml_node *parent);
/* Make `node` one of another kind, and carry its references over to that kind's XML attributes. */
void convert_recast(struct xml_node *node, enum caex_kind kind);

/* Append the link ends and mapping sides that lead to one thing, before anything moves. */
void convert_capture(struct conversion *conversion, struct references *captured);

/* Going down: attribute types, and mirrors of attributes and interfaces. */
void convert_types(struct conversion *conversion);
/* Append what the mirrors among `nodes` have from their masters, while they are still tied. */
void convert_find_loans(const struct list *nodes, struct list *loans);
/* Give the mirrors their copies, and free `loans`. */
void convert_copy_loans(struct list *loans);
/* Role requirements, and the place of mappings. */
void convert_roles(struct conversion *conversion, const struct references *captured);
/* Going down: interfaces in interfaces. */
void convert_nesting(struct conversion *conversion);
/* Set aside what only the old version has a place for, and take back what the new one has. */
void convert_asides(struct conversion *conversion);

/* Bracket the class paths that the new version needs so, and no others. */
void convert_paths(const struct conversion *conversion);
/* Spell what was captured as the new version does. */
void convert_references(struct conversion *conversion, const struct references *captured);
/* The namespace of every CAEX element, and what the root says of its schema. */
void convert_namespace(struct xml_node *root, enum caex_version version);

#endif
