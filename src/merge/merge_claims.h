/* The paths that are taken in a container, for finding what is in the way of another. */
#ifndef AMLFS_MERGE_MERGE_CLAIMS_H
#define AMLFS_MERGE_MERGE_CLAIMS_H

#include "amlfs/base/arena.h"
#include "amlfs/base/map.h"

/* Zeroed, it is empty. */
struct claims {
	struct map by_folded; /* for each file and folder, in lower case, a path that has it */
	struct arena arena;
};

/* `path` must outlive the claims. */
void claims_add(struct claims *claims, const char *path);
/* A path that is taken and cannot be in one container with `path`, or NULL. */
const char *claims_rival(const struct claims *claims, const char *path);
void claims_release(struct claims *claims);

#endif
