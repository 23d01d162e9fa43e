/* The plant proper: what the instance hierarchies of a project's documents hold. */
#ifndef AMLFS_CAEX_PLANT_H
#define AMLFS_CAEX_PLANT_H

#include "amlfs/caex/project.h"

/* Append its elements, interfaces or links, in document order. Mirrors are left out. */
void plant_collect(const struct project *project, enum caex_kind kind, struct list *found);
/* Append the interfaces at the other ends of the links on `interface`, each once. */
void plant_peers(const struct xml_node *interface, struct list *peers);
/* The element or class that has `interface`, which may be nested in another; or NULL. */
struct xml_node *plant_owner(const struct xml_node *interface);

#endif
