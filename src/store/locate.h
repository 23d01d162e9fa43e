/*
 * Reaching the host's files without ever looking through our own mountpoint,
 * where the daemon would wait for itself.
 *
 * Files are named by real paths: absolute, without symlinks, "." or "..". The
 * kernel is given one component at a time and follows no symlink, starting from
 * a folder that was opened before mounting and so still shows what the mount covers.
 * A locator's paths and descriptor numbers do not change, so any thread may use it.
 */
#ifndef AMLFS_STORE_LOCATE_H
#define AMLFS_STORE_LOCATE_H

#include "amlfs/store/overlay.h"
#include "amlfs/store/store.h"

enum anchor_kind {
	ANCHOR_HOME,	/* the folder of the file given */
	ANCHOR_PROJECT, /* the project's folder: the same, or one around it */
	ANCHOR_HOST,	/* "/" */
	ANCHOR_COUNT
};

struct locator {
	struct anchor {
		char *path;
		int fd;
	} anchors[ANCHOR_COUNT];
	char *mountpoint;
	struct overlay *overlay; /* if there is one, only the host anchor has a descriptor */
};

/* All three paths are real; `mountpoint` may be NULL. Returns 0 or -errno. */
int locator_open(struct locator *locator, const char *home, const char *project,
		 const char *mountpoint);
/*
 * The same for an overlay, with NULL for a `project` that is home. Returns the real path of its
 * file, to be freed, or NULL if it has none.
 */
char *locator_open_overlay(struct locator *locator, struct overlay *overlay, const char *project);
/* The path of `real` in the overlay, or NULL if none covers it. */
const char *locator_covered(const struct locator *locator, const char *real);
void locator_copy(struct locator *locator, const struct locator *like);
void locator_release(struct locator *locator);

/* What is at home's path now; `name` is that of the file given. */
enum home_state locator_home_state(const struct locator *locator, const char *name);
/* Let the descriptors stand for the folders that have the anchors' paths now. */
void locator_renew(const struct locator *locator);

/*
 * The real path, to be freed, of the regular file that `path` leads to from the
 * real folder `start`, or NULL. Leading slashes are ignored, and so is letter
 * case wherever a name is not there as written.
 */
char *locator_find(const struct locator *locator, const char *start, const char *path,
		   uint64_t *size);

/* A descriptor for *at() calls in the folder that holds `real`, or -errno. */
int locator_open_parent(const struct locator *locator, const char *real);
/* A descriptor for reading the regular file `real`, or -errno: -ENOENT if it is none. */
int locator_open_file(const struct locator *locator, const char *real);

#endif
