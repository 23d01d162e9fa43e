/*
 * Removing objects so that they can be brought back: when a new file meets a
 * claim, when a backup is renamed back, and when `rm -r` is refused at its end.
 */
#ifndef AMLFS_SESSION_REMOVAL_H
#define AMLFS_SESSION_REMOVAL_H

#include "process.h"

struct former_place {
	struct xml_node *node, *parent, *before;
};

/* It lives as long as the session. */
struct removal {
	struct entry *directory;
	struct xml_node *node; /* whose entry went; maybe only its Value was removed */
	enum entry_type type;
	size_t count;
	struct former_place places[];
};

/*
 * Make the logged changes that remove `node` and what cannot outlive it. Fails with EBUSY
 * if it is a class that is used outside `scope`, which is `node` or lies above it.
 * A NULL `scope` lets it go, and leaves its users in the caller's `class_users`.
 */
int removal_change(struct session *session, struct xml_node *node, const struct xml_node *scope,
		   struct diag *why);
/* What the changes since `mark` have removed, for the sake of `entry`. */
NEVER_NULL struct removal *removal_since(struct session *session, size_t mark,
					 const struct entry *entry);
/* Make the logged changes that bring it back, but for dependents that were then removed too. */
void removal_reverse(struct session *session, const struct removal *removal);
/* Whether it can still be reversed. `removal` may be NULL. */
bool removal_stands(const struct removal *removal);
/* Reverse it, as an edit of its own. */
void removal_restore(struct session *session, const struct removal *removal);

/*
 * Bring back, as one edit, all that a process has removed or hidden in or below
 * `top`, and `top` itself.
 */
void removals_reverse_beneath(struct session *session, const struct process *process,
			      const struct entry *top);

/*
 * removal_carry.c: a copy that can be reversed in the session's tree, which has replaced `old`, and
 * in which `directory` is that of the removal. NULL if there is no place for it any more.
 */
struct removal *removal_carry(struct session *session, struct tree *old,
			      const struct removal *removal, struct entry *directory);

/* Keep a directory from vanishing with its last member. */
void removal_hold_parent(struct session *session, struct xml_node *parent);

/* unlink.c */

/* Remove what a file or symlink stands for, and drop the entry. `*removal` may come back NULL. */
int remove_file(struct session *session, struct entry *entry, struct removal **removal,
		struct diag *why);
/* Unlink it, or remove the empty directory, as a whole operation. */
int remove_entry(struct session *session, struct entry *entry);
/* Whether a directory may be removed or replaced. */
bool directory_is_empty(struct session *session, struct entry *directory);

#endif
