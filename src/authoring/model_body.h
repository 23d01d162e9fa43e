/* The kind and the time scale of a model, which are those of its body. */
#ifndef AMLFS_AUTHORING_MODEL_BODY_H
#define AMLFS_AUTHORING_MODEL_BODY_H

#include "amlfs/authoring/author.h"

/* Apply `kind`, `time-format` and the lines of the scale. Only an empty body changes its kind. */
int model_write_body(const struct authoring *authoring, const struct logic_item *pou,
		     const struct list *lines, struct diag *why);

#endif
