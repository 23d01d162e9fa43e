/*
 * The checked edits. Each makes its changes and has them judged. A refusal leaves nothing of them.
 * Otherwise they are the caller's to accept or abort (editor.h), so several can make one edit.
 * Call tree_sync() before looking at the entries again.
 */
#ifndef AMLFS_EDIT_EDITS_H
#define AMLFS_EDIT_EDITS_H

#include "amlfs/edit/editor.h"
#include "amlfs/tree/property.h"

/* Set the Value of an attribute, or remove it with NULL. */
int editor_set_value(struct editor *editor, struct entry *entry, const char *value,
		     struct diag *why);
/* Set a property, or remove it with NULL. The items of a list have a line feed between them. */
int editor_set_property(struct editor *editor, struct entry *entry, enum key key, const char *value,
			struct diag *why);

struct new_object {
	struct entry *directory;
	const struct name *name;
	enum caex_kind kind;
	struct xml_node *class; /* for an element: the class to make an instance of, or NULL */
};

int editor_add_object(struct editor *editor, const struct new_object *wanted,
		      struct xml_node **made, struct diag *why);
/* Copy an object with all that is in it: see caex/copy.h. */
int editor_copy(struct editor *editor, const struct xml_node *original, struct entry *directory,
		const struct name *name, struct xml_node **made, struct diag *why);
/* Remove an object, with the links, mirrors and mappings that lead into it. */
int editor_remove(struct editor *editor, struct entry *entry, struct diag *why);

struct move {
	struct entry *source;
	struct entry *directory;
	const struct name *name;
	struct entry *target; /* what has that name now, and is replaced whole; or NULL */
	bool keeps_place;     /* the source does not take the target's place among its siblings */
};

/* Rename or move an object, with every reference to it. */
int editor_move(struct editor *editor, const struct move *move, struct diag *why);

/* The logged changes of three of these, unchecked, for an edit that has more to it. */

int property_change(const struct subject *subject, enum key key, const char *value,
		    struct diag *why);
/* `before` is a wish, and may be NULL. */
int object_relocate(struct tree *tree, struct xml_node *node, struct entry *directory,
		    struct xml_node *before, const struct name *name, struct diag *why);
/*
 * Fails with EBUSY for a class that is used outside `scope`, which is `node` or lies above it. With
 * `users_left` it goes all the same, and the nodes that use it are appended there.
 */
int object_detach(struct editor *editor, struct xml_node *node, const struct xml_node *scope,
		  struct list *users_left, struct diag *why);

#endif
