/*
 * Other ways into the project: directories of relative symlinks, built when
 * they are looked into.
 */
#ifndef AMLFS_TREE_VIEWS_H
#define AMLFS_TREE_VIEWS_H

#include "amlfs/tree/tree.h"

/* While filling `folder`: offer by-id, by-class, by-role, links, networks and interlocks. */
void views_offer(struct tree *tree, struct entry *folder);

#endif
