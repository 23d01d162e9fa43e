/* What uses an object: the references to it and into it, told apart by kind. */
#ifndef AMLFS_CAEX_USAGE_H
#define AMLFS_CAEX_USAGE_H

#include "amlfs/caex/reference.h"

enum usage_kind {
	USAGE_LINK,
	USAGE_MIRROR,
	USAGE_IDREF,
	USAGE_INSTANCE, /* of a class of any kind: a role's element is one */
	USAGE_DERIVED,
	USAGE_MAPPING,
	USAGE_REVISION,
	USAGE_KIND_COUNT
};

/* The reference must have its target. */
enum usage_kind usage_kind_of(const struct reference *reference);
/* The object that `node` is an attribute, interface or role of, at any depth; else `node`. */
NEVER_NULL const struct xml_node *usage_place(const struct xml_node *node);
/*
 * Append to `own` every reference to `object` or to its attributes and interfaces, and to `inner`
 * those that lead from outside to the objects nested in it.
 */
void usage_collect(const struct xml_node *object, struct references *own, struct references *inner);

#endif
