/* IDs that several objects hold, as in classes that a tool has copied. */
#ifndef AMLFS_CAEX_SHARED_ID_H
#define AMLFS_CAEX_SHARED_ID_H

#include "amlfs/caex/project.h"

/* Append, once each, all holders of the IDs in `top` that have more than one. */
void shared_id_holders(const struct xml_node *top, struct list *holders);
/* `top` has moved. Give a fresh ID to each object in it that now meets another holder of its own.
 */
void shared_id_renew(struct xml_node *top, const struct xml_node *old_parent);

#endif
