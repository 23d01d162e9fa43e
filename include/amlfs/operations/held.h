/*
 * Held files. A new file or symlink that may be a program's temporary one is held in memory, as a
 * scratch file, so that it can be renamed over another. If it is still there when its process has
 * ended, it is created as it was asked. One that cannot be created stays, and counts as a draft.
 */
#ifndef AMLFS_OPERATIONS_HELD_H
#define AMLFS_OPERATIONS_HELD_H

#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"

/* Whether open(2) with these makes a file as mkstemp(3) does. */
bool held_is_by_mkstemp(int flags, mode_t mode);
/* Whether the directory has a file that a temporary one could replace. */
bool held_has_use(struct session *session, struct entry *directory);
/* Whether a file that has been refused so may yet be meant to replace a neighbour. */
bool held_may_replace(struct session *session, struct entry *directory, const char *name, int flags,
		      const struct diag *refusal);
/* Whether the name is one that sed or perl give their temporary file, which is never created. */
bool held_name_is_work_file(const char *name);
/* Whether the name is one that `ln -sf` gives its temporary symlink. */
bool held_name_is_work_symlink(const char *name);

/* Hold a scratch file or symlink until the caller has ended. */
void held_begin(struct session *session, struct scratch *scratch);
/* Let it be a scratch file like any other. */
void held_end(struct scratch *scratch);
/* Create it now, if it is held. Returns false if it stays a scratch file. */
bool held_create(struct session *session, struct scratch *scratch);
/* The same for all that the caller holds. */
void held_create_all(struct session *session);
/* Append `prefix`, the path and the reason for each that is held or could not be created. */
void held_describe(struct session *session, const char *prefix, struct buffer *out);

#endif
