/*
 * Other ways into the project: directories of relative symlinks, built when
 * they are looked into.
 */
#ifndef AMLFS_TREE_VIEWS_H
#define AMLFS_TREE_VIEWS_H

#include "amlfs/tree/tree.h"

/* While filling `folder`: offer by-id, by-class, by-role, links, networks and interlocks. */
void views_offer(struct tree *tree, struct entry *folder);

#define USED_BY_NAME ".used-by"
#define EFFECTIVE_NAME ".effective"

/*
 * Have each object's directory answer to those names, with unlisted views of what refers to it
 * and of its members as they apply.
 */
void views_enable_used_by(struct tree *tree);
/* Whether it is one of those two. */
bool entry_is_object_view(const struct entry *entry);

#endif
