/*
 * Names that are not simply there or absent.
 *
 * - A "hidden" file has been unlinked to no effect, as .meta is. Creating it shows it again.
 * - A "veiled" entry is absent for one process, which is about to create it: what amlfs
 *   derives in a directory that cp has just made, or what mv has carried along already.
 * - A "ghost" stands for a name that a process's own step took along, and that the
 *   process will go on to remove or rename. Only that process finds it.
 */
#ifndef AMLFS_STATE_VANISH_H
#define AMLFS_STATE_VANISH_H

#include "amlfs/state/state.h"

/* What the caller finds under a name, or NULL. */
struct entry *visible_entry(struct session *session, struct entry *directory, const char *name);

bool entry_is_ghost(const struct entry *entry);
/* The caller's ghost of a directory that has gone, and that it may still hold open; or NULL. */
struct entry *ghost_of_directory(struct session *session, struct entry *directory);
/* Whether an rmdir of this ghost only asks if it is empty yet, as patch does after each file. */
bool ghost_is_probed(struct session *session, const struct entry *directory);
/* The caller has removed or renamed the ghost, which is then gone. */
void ghost_dismiss(struct session *session, struct entry *entry, bool is_removed);

/* In the place of a process: the file is hidden for as long as its backup exists (claim.h). */
#define HIDDEN_BY_CLAIM UINT64_MAX

/* Hide a file. Its inode is left to the caller, and a new one is hidden. `hider` is a process. */
void entry_hide(struct session *session, struct entry *entry, uint64_t hider);
/* Hide a file that the kernel does not know. */
void entry_keep_hidden(struct session *session, struct entry *entry, uint64_t hider);
/* Show a hidden or veiled entry to all. */
void entry_reveal(struct session *session, struct entry *entry);
/* Append what a process has hidden, the last first. */
void entries_list_hidden(const struct session *session, uint64_t process, struct list *entries);
/* Show again what a process has hidden in or below `top`. */
void entries_reveal_hidden(struct session *session, uint64_t process, const struct entry *top);
/* The process has ended: the logic files and parts that it has not created anew are back. */
void entries_reveal_provided(struct session *session, uint64_t process);

/* The tree's listener; its context is the session. */
void vanish_note(void *context, struct entry *entry);
/* The kernel need not hear of the names that `entry` has lost. */
void vanish_forget(struct session *session, const struct entry *entry);
/*
 * The caller has removed or renamed `entry`, and replaced `replaced` (or NULL). The kernel
 * knows of that. What else has vanished leaves a ghost.
 */
void vanish_leave_ghosts(struct session *session, const struct entry *entry,
			 const struct entry *replaced);
/* The same for the .meta of a .d, which goes with its last line. `meta` may be NULL. */
void vanish_leave_meta_ghost(struct session *session, struct entry *meta);
/* Tell the cache of the names that have gone. */
void vanish_report(struct session *session);

NEVER_NULL struct vanishing *vanishing_new(void);
void vanishing_free(struct vanishing *vanishing);

#endif
