/* The project that classes are imported from. It comes as bytes, and reaches no file. */
#ifndef AMLFS_CLASSES_SOURCE_H
#define AMLFS_CLASSES_SOURCE_H

#include "amlfs/tree/tree.h"

/* Open a document or a container that is in memory. On failure `*tree` is NULL. */
int source_open(const char *bytes, size_t size, struct tree **tree, struct diag *why);
/*
 * Replace a container's tree by one whose documents have this version. What the classes that
 * `names` select lose by that is appended to `notes`, to be freed. On failure `*tree` may be NULL.
 */
int source_convert(struct tree **tree, enum caex_version version, const struct list *names,
		   struct list *notes, struct diag *why);

#endif
