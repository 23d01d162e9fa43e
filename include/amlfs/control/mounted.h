/* Finding a running mount, and talking to it through its .amlfs/ directory. */
#ifndef AMLFS_CONTROL_MOUNTED_H
#define AMLFS_CONTROL_MOUNTED_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"
#include "amlfs/base/list.h"

/* The mountpoint of the amlfs mount that holds the absolute, real `path`, to be freed; or NULL. */
char *mounted_holder(const char *path);
/* Where the project with this real path is mounted for writing, to be freed; or NULL. */
char *mounted_writer_of(const char *project);
/* Append the real paths, to be freed, of all projects that are mounted for writing. */
void mounted_list_written(struct list *projects);
/*
 * As mounted_holder() for any path, or with NULL for the working directory;
 * NULL after a message.
 */
char *mounted_find(const char *path);
/* The absolute, real form of a path whose last component need not be reachable; or NULL. */
char *mounted_real_path(const char *path);
/*
 * The path from the root, to be freed, of what the ordinary `path` names in that mount; NULL if it
 * names nothing there. A symlink in the mount is not followed at the end.
 */
char *mounted_tree_path(const char *mountpoint, const char *path);
/* The project that is mounted there, to be freed; or NULL. */
char *mounted_project(const char *mountpoint);

/* Append .amlfs/NAME. */
int mounted_read(const char *mountpoint, const char *name, struct buffer *out, struct diag *why);
/* Send a command. Fails with the reply as the message, or with EROFS; else appends the reply. */
int mounted_command(const char *mountpoint, const char *command, struct buffer *reply,
		    struct diag *why);
/* The same for any bytes. */
int mounted_send(const char *mountpoint, const char *bytes, size_t size, struct buffer *reply,
		 struct diag *why);

/* Whether a reply tells of something that is not saved. */
bool mounted_reply_lacks(const struct buffer *reply);

#endif
