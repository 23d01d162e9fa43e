/*
 * Finding a child among thousands. A parent with many children gets a table when it is first
 * searched, which follows every change from then on. Several threads may search at once.
 */
#ifndef AMLFS_CAEX_CHILDREN_H
#define AMLFS_CAEX_CHILDREN_H

#include "amlfs/caex/project.h"

/* The first child of this kind and name; an ExternalReference goes by its alias. Takes NULL. */
struct xml_node *children_find(const struct xml_node *parent, unsigned kind, const char *name);
/* False only if it is sure that no sibling has the name of `node`. */
bool children_may_have_namesake(const struct xml_node *node);

/* Append the role requirements and supported roles directly in `parent`, which may be NULL. */
void children_roles(const struct xml_node *parent, struct list *roles);
/* The first of them of this kind, or NULL. */
struct xml_node *children_first_role(const struct xml_node *parent, unsigned kind);

/* For project.c. */
void children_observe(struct project *project, const struct xml_change *change);
void children_release(struct project *project);

#endif
