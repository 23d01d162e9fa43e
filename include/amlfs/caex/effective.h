/*
 * Objects as they apply, with all that they inherit. The "sources" of an object are the nodes that
 * say something about it, nearest first: itself, its namesakes in the sources of its owner, and
 * then the classes, types and bases of all those. A member that is only inherited has sources too.
 */
#ifndef AMLFS_CAEX_EFFECTIVE_H
#define AMLFS_CAEX_EFFECTIVE_H

#include "amlfs/caex/inherit.h"

/* Fill the empty list `sources`. */
void effective_sources(const struct xml_node *node, struct list *sources);
/* The same for `member`, which is one of the effective_members() of `owners`. */
void effective_member_sources(const struct list *owners, const struct xml_node *member,
			      struct list *sources);
/* Append the nearest node of each element, attribute, interface and link. */
void effective_members(const struct list *sources, struct list *members);
/* Whether there is any. */
bool effective_has_members(const struct list *sources);
/* The nearest Value or DefaultValue that is not empty, from the source `first` on; or NULL. */
const struct xml_node *effective_value(const struct list *sources, size_t first);

#endif
