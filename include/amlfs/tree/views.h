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

/* Have each object's directory answer to that name, with an unlisted view of what refers to it. */
void views_enable_used_by(struct tree *tree);
bool entry_is_used_by(const struct entry *entry);

#endif
