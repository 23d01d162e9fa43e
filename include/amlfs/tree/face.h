/*
 * How one CAEX object, or role requirement, shows in its parent's directory. A
 * face is its node's `view`, and keeps its stem and entries through edits, so
 * that neither names nor inodes change by themselves.
 */
#ifndef AMLFS_TREE_FACE_H
#define AMLFS_TREE_FACE_H

#include "amlfs/tree/name.h"
#include "amlfs/tree/tree.h"

/* Entries that are shown although the node alone would not have them. */
enum face_hold {
	HOLD_FILE = 1,	    /* an attribute without a Value, beside its empty .d */
	HOLD_DIRECTORY = 2, /* a .d without members */
	/* The next two show even a detached node in `home`, as a draft. */
	DRAFT_FILE = 4,
	DRAFT_DIRECTORY = 8,
	DRAFT_ANY = DRAFT_FILE | DRAFT_DIRECTORY,
	HOLD_ANY = HOLD_FILE | HOLD_DIRECTORY | DRAFT_ANY,
	DRAFT_META = 16, /* the .meta of a .d, while it has only lines that wait */
};

struct face {
	struct entry *main;	 /* a value, a record or a mirror's symlink */
	struct entry *directory; /* its members */
	struct entry *target;	 /* X.logic or X.file */
	struct entry *home;	 /* the directory for which `stem` was chosen */
	const char *stem;
	const char *name; /* the CAEX name for which it was chosen */
	unsigned rank;
	uint8_t holds;
	bool placed; /* it has its stem in `home` now */
};

NEVER_NULL struct face *face_of(struct tree *tree, struct xml_node *node);
/* The suffix of the node's entries, before any ".d". */
enum name_suffix face_suffix(const struct xml_node *node);
/* The name that its stem is made from: its Name, or the last part of its role's path. */
NEVER_NULL const char *face_name(struct tree *tree, const struct xml_node *node);
/* The node that has this stem and suffix in `directory`, or NULL. */
struct xml_node *face_find(struct tree *tree, struct entry *directory, const char *stem,
			   enum name_suffix suffix);
/* Whether the node has children that show as entries. */
bool face_has_members(const struct xml_node *node);
/* Whether the node shows as a symlink to its master. */
bool face_is_symlink(const struct xml_node *node);
/* Whether the name is too long for an entry. */
bool face_is_cut(const struct xml_node *node);
/* Whether some entry has had this stem with the number of a namesake at its end. */
bool face_was_numbered(const struct tree *tree, const char *stem);
void face_note_numbered(struct tree *tree, const char *stem);

/* From the next sync on, the node has this stem in `home`, as a user has typed it. */
void face_assign(struct tree *tree, struct xml_node *node, struct entry *home,
		 const struct name *name);
/* The namesake in `home` that a newcomer of this rank must precede, or NULL. */
struct xml_node *face_next_namesake(struct tree *tree, struct entry *home, const struct name *name,
				    enum name_suffix suffix);
/* Set or clear holds; they take effect at the next sync. */
void face_hold(struct tree *tree, struct xml_node *node, unsigned holds, bool on);
/* Have the next sync look at the node. */
void face_touch(struct tree *tree, struct xml_node *node);
/* Hide the entry for good. If its node shows again, it does so as a new entry. */
void face_drop_entry(struct tree *tree, struct entry *entry);
/* Make `entry` stand for `node` in the place of `old`, which is dropped. Both are files. */
void face_take_over(struct tree *tree, struct entry *entry, struct entry *old);
/* Make the hidden symlink `entry` the mirror, or the X.logic or X.file, of `node`. */
void face_adopt(struct tree *tree, struct xml_node *node, struct entry *entry,
		enum entry_type type);

#endif
