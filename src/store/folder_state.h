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
	bool is_placed;		  /* it is in the folder's `placed` */
	bool is_unwritten;	  /* it is not on the disk, and `held` has its bytes */
	struct buffer held;
	const struct buffer *covering; /* its bytes in the overlay, or NULL */
	const char *fault;	       /* why the overlay cannot supply them, or NULL */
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
	struct map files;	/* real path -> struct host_file */
	struct map resolved;	/* a folder and a reference in it -> struct host_file */
	struct map missed;	/* the same keys, for those that have led nowhere */
	struct list placed;	/* each host_file that has come or gone */
	struct list layout_log; /* the same, once for each time */
	struct map leaving;	/* real path -> a host_file that is absent, but still on the disk */
	struct map made_folders; /* by real path: those made for new files */
	size_t watched_count;
	struct stat status_copy;

	pthread_mutex_t lock;
	struct stat status; /* of the file given; guarded by the lock */
};

/* Enter a file, whether or not the disk has it. */
struct host_file *folder_add_file(struct folder *folder, const char *real, uint64_t size);
/* The file to which `path`, which is not decoded, leads from the folder `start`; or NULL. */
struct host_file *folder_find_exact(struct folder *folder, const char *start, const char *path);
/* The same among the new files that are not on the disk yet. */
struct host_file *folder_find_unwritten(const struct folder *folder, const char *start,
					const char *path);
/* Give `folder` those of `like`. */
void folder_copy_unwritten(struct folder *folder, const struct folder *like);
/* A missed reference that finds a file of our own making is no sign of another program. */
void folder_forget_found(struct folder *folder);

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
