/*
 * An element of CAEX 2.15 has one role requirement and one set of mappings. In both, a member of
 * a further role is named "Role.name", where Role ends that role's path (IEC 62714-1:2014, 8.6).
 */
#ifndef AMLFS_CAEX_FURTHER_ROLE_H
#define AMLFS_CAEX_FURTHER_ROLE_H

#include "amlfs/caex/reference.h"

/* If `text` begins with the name of this role and a dot, what follows; else NULL. */
const char *further_role_rest(const struct xml_node *role, const char *text);
/* Whether `member` lies in the role, or in a class that the role has it from. */
bool further_role_has(const struct xml_node *role, const struct xml_node *member);
/* The supported role that has `member` and that the pair's role side begins with, or NULL. */
struct xml_node *further_role_named(const struct xml_node *pair, const struct xml_node *member);
/* The name that the pair's role side must begin with to mean `member`, or NULL. */
const char *further_role_prefix(const struct xml_node *pair, const struct xml_node *member);
/* Before a role class gets `name`, put that in every "Role.name" that begins with it. */
int further_role_rename(const struct xml_node *class, const char *name, struct diag *why);

#endif
