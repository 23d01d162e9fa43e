/* Files that a store reads in place of those in a folder of the host, such as a git revision. */
#ifndef AMLFS_STORE_OVERLAY_H
#define AMLFS_STORE_OVERLAY_H

#include <sys/types.h>

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"

/* The functions take paths from `top`, without symlinks, "." or "..". */
struct overlay {
	char *top;	    /* the real path of the folder that it covers */
	char *given;	    /* the path of the project's file from there */
	char *label_prefix; /* what messages put before such a path */
	_Atomic unsigned users;

	/* S_IFREG, S_IFDIR or S_IFLNK; or 0 if nothing is there. */
	mode_t (*type_of)(struct overlay *overlay, const char *path);
	/* The least name in the same folder that differs from the last one only in case, or NULL.
	 */
	const char *(*namesake_of)(struct overlay *overlay, const char *path);
	/* A file's bytes or a symlink's target, which last as long as the overlay; or NULL. */
	const struct buffer *(*content_of)(struct overlay *overlay, const char *path,
					   struct diag *why);
	void (*destroy)(struct overlay *overlay);
};

/* Both accept NULL. */
static inline struct overlay *overlay_hold(struct overlay *overlay)
{
	if (overlay)
		overlay->users++;
	return overlay;
}

static inline void overlay_drop(struct overlay *overlay)
{
	if (overlay && --overlay->users == 0)
		overlay->destroy(overlay);
}

#endif
