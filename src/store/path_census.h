/* How many parts lie at or below each path, by exact spelling and whatever the letter case. */
#ifndef AMLFS_STORE_PATH_CENSUS_H
#define AMLFS_STORE_PATH_CENSUS_H

#include "amlfs/base/arena.h"
#include "amlfs/base/map.h"

/* Zeroed to begin with. The maps lead from the hash of a path to a count. */
struct path_census {
	struct map files, folders, folded;
	struct arena arena;
};

/* A part has come to `path` (+1) or has left it (-1). */
void path_census_count(struct path_census *census, const char *path, int change);
/* Whether part_name_clash() holds for any part other than a file at exactly this path. */
bool path_census_clashes(const struct path_census *census, const char *path, bool is_folder);
void path_census_release(struct path_census *census);

#endif
