/*
 * Backups: files that have been renamed out of the way of their next version. Each has a claim
 * on the name that it left (claim.h). There are three ways to make one.
 *
 * - Under a side file's name, the object is removed, and the backup is a scratch file.
 * - Under a name that the object can have, it is simply renamed. Only what follows shows that this
 *   was a backup: a newcomer takes the old name, and the backup is removed.
 * - Under a longer name that it cannot have, such as In.interface.old, it is hidden. So is
 *   a .meta or a logic file under a side file's name, since these cannot be removed.
 */
#ifndef AMLFS_OPERATIONS_BACKUP_H
#define AMLFS_OPERATIONS_BACKUP_H

#include "rename.h"

/* Rename a file or symlink to a side file's name. */
int backup_set_aside(struct session *session, const struct renaming *renaming, struct diag *why);
/* Whether a renaming that has been refused so can be carried out by backup_hide(). */
bool backup_may_hide(struct session *session, const struct renaming *renaming,
		     const struct diag *refusal);
/* Whether renaming a logic item so makes a backup of it. */
bool backup_is_of_item(struct session *session, const struct renaming *renaming);
void backup_hide(struct session *session, const struct renaming *renaming);
/* The source has been renamed, from `old_name` in `old_directory`. */
void backup_note_renamed(struct session *session, struct entry *source,
			 const struct entry *old_directory, const char *old_name);

/* A newcomer is about to be renamed to a free name. If that is claimed, make it have a target. */
void backup_make_way(struct session *session, struct renaming *renaming);
/* Rename a scratch file to an ordinary name. A backup brings its object along. */
int backup_bring_back(struct session *session, const struct renaming *renaming, struct diag *why);
/*
 * The caller unlinks `entry`. If that completes the replacement of a file, do so and set
 * `*is_done`. If it gives up a hidden file, remove that too.
 */
int backup_unlink(struct session *session, struct entry *entry, bool *is_done, struct diag *why);

#endif
