/* Whether a node is where the source had it. */
#ifndef AMLFS_XML_HOME_H
#define AMLFS_XML_HOME_H

#include "amlfs/xml/change.h"

/* Whether the source had `node` in its present parent, at whatever position. */
bool xml_is_at_home(const struct xml_node *node);

#endif
