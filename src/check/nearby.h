/*
 * Private to the layer: looking among siblings without walking a long list. These go by the
 * schema's order, and give up after some hundreds of nodes that belong beyond what is sought.
 * So they miss only what is that far out of order, which is a schema-valid finding anyway.
 */
#ifndef AMLFS_CHECK_NEARBY_H
#define AMLFS_CHECK_NEARBY_H

#include "amlfs/base/list.h"
#include "amlfs/caex/model.h"

/* As caex_child() and caex_each(), for a kind that comes early in its parent. */
const struct xml_node *nearby_child(const struct xml_node *parent, unsigned kind);
const struct xml_node *nearby_next(const struct xml_node *node);
#define nearby_each(child, parent, kind)                                                           \
	for (const struct xml_node *child = nearby_child(parent, kind); child;                     \
	     child = nearby_next(child))

/* Append the children of a kind that comes late in its parent, from the last to the first. */
void nearby_last_children(const struct xml_node *parent, unsigned kind, struct list *found);

/* Whether a sibling is of the same kind. */
bool nearby_has_twin(const struct xml_node *node);

#endif
