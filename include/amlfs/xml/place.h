/*
 * An element's place among its siblings: 0 is the first, 1 the second and -1 the last.
 * Finding it takes a few hundred steps even among a hundred thousand.
 */
#ifndef AMLFS_XML_PLACE_H
#define AMLFS_XML_PLACE_H

#include "amlfs/xml/node.h"

/* Of a node that has a parent. Near the end of its list, it is counted from there. */
long xml_place_of(struct xml_node *node);
/* The child at `place`, or NULL. */
struct xml_node *xml_child_at(struct xml_node *parent, long place);

#endif
