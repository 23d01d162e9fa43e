/* Whole files: reading them, and replacing them so that a reader sees the old or the new. */
#ifndef AMLFS_BASE_FILE_H
#define AMLFS_BASE_FILE_H

#include <sys/types.h>

#include "amlfs/base/diag.h"
#include "amlfs/base/rope.h"

/* Append all that `fd` still yields, up to `limit` bytes. Returns 0, -EFBIG or another -errno. */
int file_read_all(int fd, size_t limit, struct buffer *out);
/* The same for the file `path`, relative to the directory `dir` (or AT_FDCWD). */
int file_read(int dir, const char *path, size_t limit, struct buffer *out);
/* Returns 0 or -errno. A terminal on stdout gets the bytes as terminal_add_text() gives them. */
int file_write_all(int fd, const void *bytes, size_t size);
/* Make the folders above `path`, which is not empty. A failure shows when the file is written. */
void file_make_folders(const char *path, mode_t mode);

/* Whether this errno means that the disk is full or failing, and not that it forbids something. */
bool file_is_disk_fault(int code);
/* Whether a file of `size` bytes can be made in `folder`, by trying it: 0 or -errno. */
int file_check_room(int folder, uint64_t size);
/* The bytes that the filesystem calls free; 0 if `folder` is gone or takes no new file. */
uint64_t file_free_space(int folder);
/* 0 if this process may replace `name`, or -errno: EBUSY for a file that is a mount point. */
int file_check_replaceable(int folder, const char *name);

/*
 * Replace or create `path`, relative to `dir`: write beside it, sync, rename,
 * and sync the folder. Extended attributes are kept, and rights as in rights.h. A
 * symlink is followed. Only a regular file is replaced.
 * After a failure the old file is whole and nothing is left.
 */
int file_replace(int dir, const char *path, const struct rope *content, struct diag *why);

/* The same in steps, for files that change together. Zeroed to begin with. Defers interrupts. */
struct replacement {
	int folder;
	char *name, *temporary;
	ino_t inode; /* of the temporary file */
	bool is_pending, is_committed;
};

/* Write the content beside the file, and sync it. Returns 0 or -errno. */
int replacement_prepare(struct replacement *replacement, int dir, const char *path,
			const struct rope *content);
/* Rename it over the file. Returns 0 or -errno. */
int replacement_commit(struct replacement *replacement);
/* Sync the folder after a commit; else remove what was written. */
void replacement_release(struct replacement *replacement);

/* A number that moves with the file's inode, size and times; 0 if it is gone. */
uint64_t file_look_at(int dir, const char *path);
/* Remove what a replacement of `name` has left in `folder` if it was killed. */
void file_remove_leftover(int folder, const char *name);

#endif
