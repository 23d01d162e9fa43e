/* mkdir and rmdir under @documents, as documents that come and go. */
#ifndef AMLFS_OPERATIONS_DOCUMENTS_H
#define AMLFS_OPERATIONS_DOCUMENTS_H

#include "amlfs/state/state.h"

/* Whether it is @documents, or a folder on the way to a document. */
bool entry_holds_documents(const struct tree *tree, const struct entry *entry);
/* A name that ends in .aml makes a document, and any other a folder. */
int documents_mkdir(struct session *session, struct entry *directory, const char *name,
		    struct diag *why);
/* Whether documents_rmdir() is for this directory, which is empty. */
bool documents_take_rmdir(struct session *session, struct entry *directory);
int documents_rmdir(struct session *session, struct entry *directory, struct diag *why);

#endif
