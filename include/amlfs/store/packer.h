/* Making a new AutomationML container. The same parts in the same order give the same bytes. */
#ifndef AMLFS_STORE_PACKER_H
#define AMLFS_STORE_PACKER_H

#include "amlfs/base/diag.h"
#include "amlfs/base/rope.h"

struct packer;

NEVER_NULL struct packer *packer_new(void);
void packer_free(struct packer *packer);

/* The first part is the root document. `path` comes from part_name.h, and outlives the packer. */
int packer_add(struct packer *packer, const char *path, const struct buffer *content,
	       bool is_library, struct diag *why);
/* Put the container into the empty `out`, once. */
int packer_finish(struct packer *packer, struct buffer *out, struct diag *why);

#endif
