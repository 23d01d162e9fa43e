/* What folder.c, which finds files, shares with the files that read, watch and save them. */
#ifndef AMLFS_STORE_FOLDER_STATE_H
#define AMLFS_STORE_FOLDER_STATE_H

#include <pthread.h>

#include "amlfs/base/map.h"
#include "amlfs/store/fingerprint.h"
#include "folder.h"
#include "locate.h"

struct host_file {
	struct part part; /* first, so that a part leads to its file */
	const char *real;
	struct fingerprint known; /* as first read or last saved; guarded by the folder's lock */
	uint64_t look;		  /* folder_look_at(), as of then */
	char *conflict_name;	  /* under which it is saved instead, or NULL */
};

struct folder {
	struct locator locator;
	struct host_file *given;
	struct buffer piped; /* all of the file given, if it cannot be read twice */
	bool standalone, is_diverted;
	bool has_conflict_file;
	bool is_ours; /* this process has the lock, so no other is saving the project */
	const char *read_only_reason;
	const char *label_prefix; /* home as the user typed it; NULL if a symlink led elsewhere */

	/* These belong to the thread that resolves. */
	struct arena arena;
	struct map files;    /* real path -> struct host_file */
	struct map resolved; /* a folder and a reference in it -> struct host_file */
	struct map missed;   /* the same keys, for those that have led nowhere */
	size_t watched_count;
	struct stat status_copy;

	pthread_mutex_t lock;
	struct stat status; /* of the file given; guarded by the lock */
};

int folder_fail_too_large(struct diag *why, const struct part *part);
/* Whether this process may replace the file: 0 or -errno. */
int folder_check_access(const struct folder *folder, const struct host_file *file);
/* Why it may not, in words; or NULL. */
const char *folder_obstacle(const struct folder *folder, const struct host_file *file);

/* 0, -ESTALE if its content is not the known one, or another -errno. */
int folder_check_unchanged(struct folder *folder, const struct host_file *file);
/* Whether a reference that has led nowhere now finds a file. */
bool folder_finds_missing(struct folder *folder);
/* Its file_look_at(). */
uint64_t folder_look_at(const struct folder *folder, const struct host_file *file);
/* Remove the temporary files that killed saves of it have left. */
void folder_remove_leftovers(const struct folder *folder, const struct host_file *file);
/* Create an empty file beside it, and make that its `conflict_name`. */
int folder_claim_conflict_name(const struct folder *folder, struct host_file *file, int parent);

#endif
