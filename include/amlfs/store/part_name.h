/* The paths that a part of a container can have. They are decoded, as in struct part. */
#ifndef AMLFS_STORE_PART_NAME_H
#define AMLFS_STORE_PART_NAME_H

#include "amlfs/base/arena.h"
#include "amlfs/base/map.h"

/* Why OPC cannot hold a part or a folder of this path, or NULL if it can. */
const char *part_name_fault(const char *path);
/*
 * If two different paths cannot both be in a container, the length of that beginning of `other`
 * which is in the way; else 0. Case does not count, and a file is not a folder.
 */
size_t part_name_clash(const char *path, bool is_folder, const char *other);

/* The media type that the extension stands for. */
NEVER_NULL const char *part_media_type(const char *path);

#define PART_IS_INTERLEAVED                                                                        \
	"it is stored in interleaved pieces, which amlfs cannot read; save the container again without interleaving"
/* Whether this is one of the pieces of an interleaved part, such as "a.aml/[0].piece". */
bool part_name_is_piece(const char *path);

/* The paths that have been given out for one new container. Zeroed to begin with. */
struct part_names {
	struct map files, folders; /* sets of folded paths */
	struct arena arena;
};

/* Give out the free and legal path that is most like `wanted`. It lives as long as `names`. */
NEVER_NULL const char *part_names_take(struct part_names *names, const char *wanted);
void part_names_release(struct part_names *names);

/* Whether any reader of URIs takes `reference`, in the part at `from`, to mean the part at `to`. */
bool part_name_is_meant(const char *reference, const char *from, const char *to);

#endif
