/*
 * Ancestry. The "base" of a node is what its SLOT_CLASS leads to: a class's base
 * class, an instance's class, a role requirement's role, a mirror's master. Every
 * walk here ends, also on a cycle. Nodes may be NULL.
 */
#ifndef AMLFS_CAEX_INHERIT_H
#define AMLFS_CAEX_INHERIT_H

#include "amlfs/caex/reference.h"

/* No real ancestry is longer; a walk that gets this far has met a cycle. */
enum {
	INHERIT_LIMIT = 256
};

struct xml_node *inherit_base(const struct xml_node *node);
/* Append `node` and its bases, nearest first, each once. */
void inherit_chain(const struct xml_node *node, struct list *chain);
/* Whether following the bases of `node` leads back to it. */
bool inherit_has_cycle(const struct xml_node *node);
/* Whether every base of `node` is at hand and in full, so that what it lacks is really absent. */
bool inherit_is_complete(const struct xml_node *node);

/* The member of this kind and name in `node` or, failing that, in its nearest base that has it. */
struct xml_node *inherit_member(const struct xml_node *node, unsigned kind, const char *name);
/* The value, else the default, of the attribute `name`, own or inherited. NULL if empty. */
const char *inherit_value(const struct xml_node *node, const char *name);
/*
 * Append the definitions that govern an attribute, in order of precedence: itself,
 * its attribute type and that type's bases, then its namesakes in its owner's classes.
 */
void inherit_definitions(const struct xml_node *attribute, struct list *definitions);

/*
 * Whether `node` is, or derives from, the standard class with this last name. A
 * class counts if it has that name in a standard library, or in the file's copy of one.
 */
bool inherit_is_a(const struct xml_node *node, const char *standard_name);
/* Append the role requirements and supported roles of an element or class, inherited ones too. */
void inherit_roles(const struct xml_node *node, struct list *roles);
/* Whether one of those is the standard role with this last name. */
bool inherit_has_role(const struct xml_node *node, const char *standard_name);

#endif
