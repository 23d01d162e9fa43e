/* From entry names to the paths of parts. */
#ifndef AMLFS_STATE_PART_PATH_H
#define AMLFS_STATE_PART_PATH_H

#include "amlfs/state/state.h"

/* The path of a part or folder under @files, or of a folder under @documents; to be freed. */
char *parts_path_of(const struct entry *entry);
/* Append the path that a new entry there would have, or refuse its name. */
int parts_path_for(struct session *session, const struct entry *directory, const char *name,
		   struct buffer *path, struct diag *why);

#endif
