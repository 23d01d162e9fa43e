/*
 * Removing objects so that they can be brought back: when a new file meets a
 * claim, when a backup is renamed back, and when `rm -r` is refused at its end.
 */
#ifndef AMLFS_STATE_REMOVAL_H
#define AMLFS_STATE_REMOVAL_H

#include "amlfs/state/process.h"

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

#endif
