/* Opening several versions of a project at once. */
#ifndef AMLFS_SHELL_VERSIONS_H
#define AMLFS_SHELL_VERSIONS_H

#include "amlfs/shell/input.h"

enum {
	VERSION_LIMIT = 3
};

/* Zeroed but for the paths, of which any may be NULL. */
struct versions {
	const char *paths[VERSION_LIMIT];
	struct tree *trees[VERSION_LIMIT];
};

/* Open each path in a thread of its own. Returns false, after messages, if any is unreadable. */
bool versions_open(struct versions *versions, const struct store_options *options);
/* Whether the file is a project or a logic document that can be read alone. Prints nothing. */
bool version_is_readable(const char *path);
void versions_release(struct versions *versions);

#endif
