/* Saving a project's own file under a new name. */
#ifndef AMLFS_CAEX_SAVE_AS_H
#define AMLFS_CAEX_SAVE_AS_H

#include "amlfs/caex/project.h"

/*
 * Create `path`, whole or not at all, and never in the place of another file. `snapshot` holds
 * the root document alone or, for a container, the parts that differ in the copy.
 */
int project_save_as(const struct project *project, const struct snapshot *snapshot,
		    const char *path, struct diag *why);
/* The same for a file of any content. */
int save_bytes_as(const struct buffer *bytes, const char *path, struct diag *why);

#endif
