/*
 * What has changed between two versions of a project. Objects are matched by identity and
 * compared by the properties that their records show, so formatting, encoding and the order of
 * siblings are no difference, and neither is a reference that has followed its target.
 */
#ifndef AMLFS_DIFF_DIFF_H
#define AMLFS_DIFF_DIFF_H

#include "amlfs/tree/tree.h"

enum change_type {
	CHANGE_REMOVED,
	CHANGE_ADDED,
	CHANGE_RENAMED,
	CHANGE_MOVED,
	CHANGE_RELINKED,
	CHANGE_CHANGED,
};

/* A value as a person reads it. `text` is NULL if there is none; `unit` may be NULL. */
struct shown_value {
	const char *text, *unit;
};

/* One of the values that tell a reader which object has come or gone. */
struct telling_value {
	const char *name;
	struct shown_value value;
	bool is_address; /* or another value that identifies, which is never left out */
	struct telling_value *next;
};

struct change {
	enum change_type type;
	const char *path;     /* in the new tree; for a removal, in the old */
	const char *old_path; /* NULL for an addition */
	const char *object;   /* what kind of thing is there */
	const char *id;	      /* its ID, or NULL */
	const char *key;      /* of the property; NULL for a file's own value or content */
	struct shown_value old, new;
	bool is_renumbering;		     /* a link is renamed only in the number at its end */
	const struct telling_value *telling; /* of an added or removed element or interface */
	const char *station; /* the path of the element under which a link is shown, or NULL */
	const char *near_end, *far_end; /* of an added or removed link that has a station */
};

/* A zeroed diff is empty. It outlives the trees that it was made from. */
struct diff {
	struct list changes; /* struct change, by path */
	size_t new_ids; /* objects whose changed IDs are summed up, and not among the changes */
	struct arena arena;
};

/* Fill the empty `diff`. Fails only if a file of either project cannot be read. */
int diff_trees(struct diff *diff, struct tree *old, struct tree *new, struct diag *why);
void diff_release(struct diff *diff);

static inline bool diff_is_empty(const struct diff *diff)
{
	return !diff->changes.count && !diff->new_ids;
}

/* The forms that amlfs-diff(7) describes. */
void diff_write_text(struct buffer *out, const struct diff *diff, bool colour);
void diff_write_json(struct buffer *out, const struct diff *diff);
void diff_write_grouped(struct buffer *out, const struct diff *diff, bool colour);
void diff_write_markdown(struct buffer *out, const struct diff *diff);

#endif
