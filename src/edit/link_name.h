/* Private to the layer: link names that are made from the names of the ends. */
#ifndef AMLFS_EDIT_LINK_NAME_H
#define AMLFS_EDIT_LINK_NAME_H

#include "amlfs/xml/node.h"

/*
 * If the name of `example` mentions both its ends, as "Wire Pump.Out - Tank.In" does, append that
 * name with `a` and `b` in their places. Otherwise return false.
 */
bool link_name_imitate(struct buffer *out, const struct xml_node *example, const struct xml_node *a,
		       const struct xml_node *b);

#endif
