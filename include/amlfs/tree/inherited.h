/* The properties of an object as they apply, from its sources: see caex/effective.h. */
#ifndef AMLFS_TREE_INHERITED_H
#define AMLFS_TREE_INHERITED_H

#include "amlfs/tree/property.h"

/* Whether a class hands this property on. An ID, a version or a peer belongs to one object. */
bool key_is_inherited(enum key key);
/*
 * Append each such property from the nearest source that has it. Roles, and constraints of
 * different names, add up.
 */
void properties_read_inherited(struct properties *properties, struct tree *tree,
			       const struct list *sources);

#endif
