/*
 * From loose files to a container, and back. Both change the project in memory,
 * and save nothing.
 */
#ifndef AMLFS_TRANSFORM_PACK_H
#define AMLFS_TRANSFORM_PACK_H

#include "amlfs/caex/file_reference.h"
#include "amlfs/tree/tree.h"

/* Messages for the user, a line each. Zeroed to begin with. */
struct pack_report {
	struct buffer notes;
	struct buffer missing; /* about references whose file is not in the result */
};

void pack_report_release(struct pack_report *report);

/* Create the container `path` from a loose project, whole or not at all. */
int tree_pack(struct tree *tree, const char *path, struct pack_report *report, struct diag *why);
/* Write a container's parts into the folder `path`, all or none. No file is replaced. */
int tree_unpack(struct tree *tree, const char *path, struct pack_report *report, struct diag *why);

/* Append the references of a part, if it is CAEX, logic or COLLADA that can be read. */
void packing_find_references(struct tree *tree, struct part *part, struct file_references *found);

#endif
