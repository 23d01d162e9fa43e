/* The resources of a timing diagram, their statuses, and the statuses of its steps. */
#ifndef AMLFS_AUTHORING_IML_LANES_H
#define AMLFS_AUTHORING_IML_LANES_H

#include "amlfs/authoring/author.h"

/* Apply `resource`, `start-status` and `end-status`. */
int iml_write_lane(const struct authoring *authoring, const struct logic_item *pou,
		   const struct logic_item *step, const struct list *lines, struct diag *why);
/* Apply the `status` lines. */
int iml_write_resource(const struct authoring *authoring, const struct logic_item *resource,
		       const struct list *lines, struct diag *why);
/* Fail with EBUSY if a step or signal of `body` refers to `top` or to something in it. */
int iml_check_unused(const struct xml_node *body, const struct xml_node *top, struct diag *why);

#endif
