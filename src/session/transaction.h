/*
 * An edit reaches the documents whole or not at all. Take a mark, make logged
 * changes, and end with one of the functions below, which also sync the tree.
 * Faces and holds are not logged, so they are best changed once an edit stands.
 */
#ifndef AMLFS_SESSION_TRANSACTION_H
#define AMLFS_SESSION_TRANSACTION_H

#include "amlfs/check/check.h"
#include "state.h"

size_t transaction_begin(struct session *session);
/*
 * Judge the changes since `mark`, unless `err` tells that making them failed.
 * Returns the verdict.
 */
int transaction_check(struct session *session, size_t mark, int err, enum check_mode mode,
		      struct diag *why);
/* Judge them, and accept or abort. */
int transaction_commit(struct session *session, size_t mark, int err, struct diag *why);
void transaction_accept(struct session *session, size_t mark);
void transaction_abort(struct session *session, size_t mark);
/* Take back changes that have been accepted. */
void transaction_retract(struct session *session, size_t mark);

/* The same for an edit that changes a container's parts too. It stands only if it is saved. */
struct part_marks {
	size_t log, layout;
};

int transaction_begin_parts(struct session *session, struct part_marks *marks, struct diag *why);
int transaction_commit_parts(struct session *session, struct part_marks marks, int err,
			     struct diag *why);
int transaction_retract_parts(struct session *session, struct part_marks marks, struct diag *why);

#endif
