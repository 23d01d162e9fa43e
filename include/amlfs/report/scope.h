/* The documents and subtrees of one project to which a report is limited. */
#ifndef AMLFS_REPORT_SCOPE_H
#define AMLFS_REPORT_SCOPE_H

#include "amlfs/tree/tree.h"

/* Zeroed, it contains nothing. */
struct scope {
	struct map tops; /* parts, nodes and entries */
};

/* Add a path of the tree, or a document by its file name. False if the project has neither. */
bool scope_add(struct scope *scope, struct tree *tree, const char *path);
/* Whether a place in `part` lies in it. `node` and `entry` may be NULL. */
bool scope_contains(const struct scope *scope, const struct part *part, const struct xml_node *node,
		    const struct entry *entry);
void scope_release(struct scope *scope);

#endif
