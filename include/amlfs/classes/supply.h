/*
 * Writing built-in standard classes into a project, as logged changes. They have a name and a base,
 * which is all that the built-in table knows.
 */
#ifndef AMLFS_CLASSES_SUPPLY_H
#define AMLFS_CLASSES_SUPPLY_H

#include "amlfs/caex/project.h"

/* Add a class by its path, or a library with all its classes. False if there is no such thing. */
bool supply_named(struct project *project, const char *name);
/* Add the libraries of IEC 62714-1. */
void supply_base_libraries(struct project *project);
/*
 * Add the classes that the project refers to and lacks. With `libraries`, a set of nodes, only
 * those that belong in one of them. Returns how many references name a standard class through an
 * alias that leads to no document, which this cannot mend.
 */
size_t supply_referenced(struct project *project, const struct map *libraries);

#endif
