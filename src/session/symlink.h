/*
 * Symlinks: mirrors, and X.logic or X.file. A new one begins as a scratch symlink,
 * and becomes the entry of its object once its target is there.
 */
#ifndef AMLFS_SESSION_SYMLINK_H
#define AMLFS_SESSION_SYMLINK_H

#include "draft.h"
#include "scratch.h"

/*
 * Make the object that a scratch symlink asks for, or leave it as a draft. A
 * refusal leaves it be.
 */
int symlink_settle(struct session *session, struct scratch *scratch, struct diag *why);
void symlink_retry(struct session *session, struct draft *draft);

/*
 * reference.c: make the logged changes by which the interface's refURI leads to
 * `path` from `from`.
 */
int reference_point(struct session *session, struct xml_node *interface, struct entry *from,
		    const char *path, struct diag *why);
/* Give a new interface the standard class for a reference of this kind, where that can be had. */
void reference_give_class(struct xml_node *interface, enum name_suffix suffix);

#endif
