/*
 * The names and ancestry of the standard classes (IEC 62714 and AR APC). TIA Portal
 * and others refer to them without including them, so a class path that finds no
 * library in the project is looked up here.
 */
#ifndef AMLFS_CAEX_STANDARD_H
#define AMLFS_CAEX_STANDARD_H

#include "amlfs/caex/project.h"

#define STANDARD_INTERFACE "AutomationMLInterfaceClassLib/AutomationMLBaseInterface"
#define STANDARD_ROLE "AutomationMLBaseRoleClassLib/AutomationMLBaseRole"
/* The Version of a library that is written from the table. It is older than any real edition. */
#define STANDARD_SUPPLIED_VERSION "0"

/* A new document that holds them. */
NEVER_NULL struct xml_doc *standard_libraries(void);
bool standard_has_library(const char *name);
/* Whether `node` is in that document, and so in no file. */
bool standard_is_built_in(const struct xml_node *node);

#endif
