/* What the owner of a session gives it. */
#ifndef AMLFS_STATE_OPTIONS_H
#define AMLFS_STATE_OPTIONS_H

#include "amlfs/save/saver.h"

#define ADMIN_NAME ".amlfs"

struct session;
/* A file, directory or symlink, as the kernel knows it. It lives as long as the session. */
struct inode;

struct session_options {
	const char *mountpoint; /* absolute and real; NULL for a command that edits with no mount */
	const char *root;	/* as in store_options */
	const char *git;	/* the absolute path of the git repository; NULL for PROJECT.git */
	struct lock *lock;	/* the project's, to be taken again if its folder is replaced */
	enum save_mode save;
	bool read_only;
	bool stamp;
	bool shared; /* other users may enter, so the project file's owner is shown */
};

/* Told which of the things that the kernel was allowed to keep no longer hold. */
struct session_cache {
	void (*forget_status)(void *context, struct inode *inode);
	void (*forget_name)(void *context, struct inode *directory, const char *name);
	void *context;
};

#endif
