/*
 * Whether an object has a class or role that a user names, by its full path or by the last parts of
 * that. Derived classes count, and so does a path whose library is not in the project.
 */
#ifndef AMLFS_REPORT_LINEAGE_H
#define AMLFS_REPORT_LINEAGE_H

#include "amlfs/xml/node.h"

/* A class also has itself. */
bool lineage_has_class(const struct xml_node *node, const char *wanted, bool any_case);
/* Required and supported roles count, also those of its class. */
bool lineage_has_role(const struct xml_node *node, const char *wanted, bool any_case);

#endif
