/* What folder.c, which finds files, shares with folder_io.c, which reads and saves them. */
#ifndef AMLFS_STORE_FOLDER_STATE_H
#define AMLFS_STORE_FOLDER_STATE_H

#include <pthread.h>

#include "amlfs/base/map.h"
#include "fingerprint.h"
#include "folder.h"
#include "locate.h"

struct host_file {
	struct part part; /* first, so that a part leads to its file */
	const char *real;
	struct fingerprint known; /* as first read or last saved; guarded by the folder's lock */
};

struct folder {
	struct locator locator;
	struct host_file *given;
	struct buffer piped; /* all of the file given, if it cannot be read twice */
	bool standalone;
	const char *read_only_reason;
	const char *label_prefix; /* home as the user typed it; NULL if a symlink led elsewhere */

	/* These belong to the thread that resolves. */
	struct arena arena;
	struct map files;    /* real path -> struct host_file */
	struct map resolved; /* a folder and a reference in it -> struct host_file */
	struct stat status_copy;

	pthread_mutex_t lock;
	struct stat status; /* of the file given; guarded by the lock */
};

/* Whether this process may replace the file: 0 or -errno. */
int folder_check_access(const struct folder *folder, const struct host_file *file);

#endif
