/*
 * Checked edits of a project, through its tree. The layer knows nothing of processes, inodes or
 * drafts, so a command can edit without a mount.
 *
 * An edit reaches the documents whole or not at all. Take a mark with transaction_begin(), make
 * changes, and end with transaction_accept() or transaction_abort(), which also sync the tree.
 * The functions in edits.h check their own changes. Other changes to the project's log need
 * transaction_check(). Faces and holds are not logged, so change them once an edit stands.
 */
#ifndef AMLFS_EDIT_EDITOR_H
#define AMLFS_EDIT_EDITOR_H

#include "amlfs/check/check.h"
#include "amlfs/tree/face.h"

/* Where an edit of a container's parts began. */
struct part_marks {
	size_t log, layout;
};

/* What the editor's owner adds to an edit. Any of the functions may be NULL. */
struct editor_listener {
	/* The changes since `mark` break no rule. It may refuse them for reasons of its own. */
	int (*check)(void *context, size_t mark, struct diag *why);
	/* `node` is about to be detached, and these links, mirrors and mappings with it. */
	void (*removing)(void *context, const struct xml_node *node, const struct list *dependents);
	/* They are about to stand. It may add changes to the same edit. */
	void (*extend)(void *context, size_t mark);
	void (*accepted)(void *context, size_t mark);
	/* Roll the log back to `mark`, though the changes stood. */
	void (*retract)(void *context, size_t mark);
	/* A change to parts is about to begin; and it is made, and stands only if this saves it. */
	int (*before_parts)(void *context, struct diag *why);
	int (*save_parts)(void *context, struct diag *why);
	/* It stands, and began at `marks`; or with NULL, one has been taken back. */
	void (*parts_changed)(void *context, const struct part_marks *marks);
	void *context;
};

/* Only `tree` must be set. */
struct editor {
	struct tree *tree;
	bool stamp; /* record amlfs as a writer in each document that changes */
	struct editor_listener listener;
};

/* Whether it is a container's @files, or a folder or a part in that. */
bool entry_is_in_container(const struct tree *tree, const struct entry *entry);
/* Why the entry, or what is in it, cannot be changed; NULL if it can. */
const char *entry_read_only_reason(struct tree *tree, const struct entry *entry);
/* Refuse with EROFS if there is such a reason. */
int editor_check_writable(const struct editor *editor, const struct entry *entry, struct diag *why);

size_t transaction_begin(const struct editor *editor);
/* Judge the changes since `mark`, unless `err` tells that making them failed. Returns the verdict.
 */
int transaction_check(struct editor *editor, size_t mark, int err, enum check_mode mode,
		      struct diag *why);
/* The same for a finished edit, which is aborted if it is refused. */
int transaction_keep(struct editor *editor, size_t mark, int err, struct diag *why);
/* The same, and accept it if it is not. */
int transaction_commit(struct editor *editor, size_t mark, int err, struct diag *why);
void transaction_accept(struct editor *editor, size_t mark);
void transaction_abort(struct editor *editor, size_t mark);
/* Take back changes that have been accepted. */
void transaction_retract(struct editor *editor, size_t mark);

/* The same for an edit that changes a container's parts too. */
int transaction_begin_parts(struct editor *editor, struct part_marks *marks, struct diag *why);
int transaction_commit_parts(struct editor *editor, struct part_marks marks, int err,
			     struct diag *why);
int transaction_retract_parts(struct editor *editor, struct part_marks marks, struct diag *why);

#endif
