/*
 * Interlocks (IEC 62714-4): a source group holds the objects that signal danger,
 * and is linked to the target groups whose members must react.
 */
#ifndef AMLFS_CAEX_INTERLOCK_H
#define AMLFS_CAEX_INTERLOCK_H

#include "amlfs/caex/project.h"

bool interlock_is_source(const struct xml_node *element);

/* Append a group's members: what its children mirror, or else those children themselves. */
void interlock_members(const struct xml_node *group, struct list *members);
/* Append the target groups that are linked to the connectors of `source`, each once. */
void interlock_targets(const struct xml_node *source, struct list *targets);

/* The interface that refers to a group's logic model, or NULL. */
struct xml_node *interlock_model(const struct xml_node *group);
/* The interface that refers to that model's Boolean result, or NULL. */
struct xml_node *interlock_result(const struct xml_node *group);
/* The value of the result that means "safe". */
bool interlock_safe_value(const struct xml_node *result);

#endif
