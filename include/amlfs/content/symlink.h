/*
 * Symlinks: mirrors, and X.logic or X.file. A new one begins as a scratch symlink,
 * and becomes the entry of its object once its target is there.
 */
#ifndef AMLFS_CONTENT_SYMLINK_H
#define AMLFS_CONTENT_SYMLINK_H

#include "amlfs/state/draft.h"
#include "amlfs/state/scratch.h"

/*
 * Make the object that a scratch symlink asks for, or leave it as a draft. A
 * refusal leaves it be.
 */
int symlink_settle(struct session *session, struct scratch *scratch, struct diag *why);
void symlink_retry(struct session *session, struct draft *draft);

#endif
