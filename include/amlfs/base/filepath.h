/* Paths as text, separated by '/'. Nothing here touches a filesystem. */
#ifndef AMLFS_BASE_FILEPATH_H
#define AMLFS_BASE_FILEPATH_H

#include "amlfs/base/text.h"

/* The length of all that precedes the last component, its slash included. */
size_t filepath_folder_length(const char *path);
/* A new string that names the folder of `path` and ends in ".", so that it is never empty. */
NEVER_NULL char *filepath_folder(const char *path);
/* Whether it ends in `extension`, such as ".aml", in either case. */
bool filepath_has_extension(const char *path, const char *extension);
/* What follows `folder` and its slash in `path` ("" for the folder itself), or NULL. */
const char *filepath_below(const char *folder, const char *path);

/* Append one component. */
void filepath_push(struct buffer *path, const char *name);
/* Drop the last component. The root, "/" or "", stays as it is. */
void filepath_pop(struct buffer *path);

/* Append the way from the folder that holds `from` to `to`. Both start at the same place. */
void filepath_add_relative(struct buffer *out, const char *from, const char *to);

/* A new string in lower case, for comparing names as Windows does. */
NEVER_NULL char *filepath_folded(const char *path);
/* A new string with each %XX decoded. */
NEVER_NULL char *filepath_decoded(const char *path);

#endif
