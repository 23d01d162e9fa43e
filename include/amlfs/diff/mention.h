/*
 * The weak references, as comparing and merging see them. Those go by a text as a whole, so here
 * the references belong to the node that has the text: a Value, an OldVersion or a NewVersion.
 * Such a node "mentions" their targets.
 */
#ifndef AMLFS_DIFF_MENTION_H
#define AMLFS_DIFF_MENTION_H

#include "amlfs/caex/reference.h"

/* The node in whose slots the text of `node` is read, or NULL if it can hold no references. */
struct xml_node *mention_owner(const struct xml_node *node);
/* Append the references in the text of `node` that lead somewhere. `node` may be NULL. */
void mentions_of(const struct xml_node *node, struct references *found);
bool mentions_something(const struct xml_node *node);
/* A hash of the text in which the name of each target stands for its ID or path. */
uint64_t mention_digest(const struct xml_node *node);

#endif
