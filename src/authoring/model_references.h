/* The refURIs that lead into a model: they follow a new name, and keep their target from going. */
#ifndef AMLFS_AUTHORING_MODEL_REFERENCES_H
#define AMLFS_AUTHORING_MODEL_REFERENCES_H

#include "amlfs/authoring/author.h"

/*
 * `item`, or with NULL a new item, takes `name`. A refURI that has its old name gets the new one,
 * and one whose name would no longer be unique gets an ID.
 */
int references_follow_name(const struct authoring *authoring, const struct logic_item *item,
			   const char *name, struct diag *why);
/* Fail with EBUSY if a refURI names something that has been taken out of the document. */
int references_check_kept(const struct authoring *authoring, struct diag *why);

#endif
