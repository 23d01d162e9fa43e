/* New names: whether one may be given, and where its node goes among its siblings. */
#ifndef AMLFS_EDIT_PLACE_H
#define AMLFS_EDIT_PLACE_H

#include "amlfs/tree/face.h"

/* Refuse a name that no object can have. */
int place_check_name(const char *entry_name, const struct name *name, struct diag *why);
/* Refuse it with EEXIST if the stem belongs to a node other than `node`, which may be NULL. */
int place_check_free(struct tree *tree, struct entry *directory, const struct name *name,
		     const struct xml_node *node, struct diag *why);
/* Refuse a node that is not of the kind that its new directory and suffix call for. */
int place_check_kind(const struct entry *directory, const struct name *name, unsigned kind,
		     struct diag *why);
/* The kind of object that a directory of this name, without ".d", is there; or 0. */
enum caex_kind place_directory_kind(const struct entry *directory, enum name_suffix suffix);

/* A detached node that has this name in `directory`, and that no entry shows yet. */
NEVER_NULL struct xml_node *place_new(struct tree *tree, struct entry *directory,
				      const struct name *name, enum caex_kind kind);
/* Insert a detached node where its face is at home, in its rank among namesakes. */
void place_at_home(struct tree *tree, struct xml_node *node);
/* Move an attached node, if need be, so that it has the rank of `name` when it is next read. */
void place_among_namesakes(struct tree *tree, struct xml_node *node, struct entry *directory,
			   const struct name *name);
/*
 * Move a new node, whose entry had to wait, ahead of the new siblings whose entries came later.
 * A copy then has its members in the order in which they were written.
 */
void place_as_written(struct xml_node *node);

/* Keep a directory from vanishing with its last member. */
void place_hold_parent(struct tree *tree, struct xml_node *parent);

#endif
