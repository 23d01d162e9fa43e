/* The options of `-o`, as mount(8) and fstab hand them over. */
#ifndef AMLFS_CONTROL_MOUNT_OPTIONS_H
#define AMLFS_CONTROL_MOUNT_OPTIONS_H

#include "amlfs/session/session.h"

/* Zeroed to begin with. */
struct mount_options {
	struct session_options session;
	struct list for_fuse; /* char */
	enum save_mode save;  /* as asked for with save= */
	bool is_sync, is_dirsync;
	struct arena strings;
};

/*
 * Add a comma-separated list; a backslash makes the next character plain. Warns of an option that
 * asks for a restriction and has no effect.
 */
int mount_options_parse(struct mount_options *options, const char *text, struct diag *why);
void mount_options_release(struct mount_options *options);

#endif
