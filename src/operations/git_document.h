/*
 * git removes a document under @documents file by file, where a commit merely does not have it.
 * That must not empty the document. So once git has unlinked the document's own .meta, what it
 * removes there is absent for it alone, and really goes only if it writes that .meta again.
 */
#ifndef AMLFS_OPERATIONS_GIT_DOCUMENT_H
#define AMLFS_OPERATIONS_GIT_DOCUMENT_H

#include "amlfs/state/process.h"

/* Whether the caller's removal of `entry` is one to put off. */
bool git_document_defers(struct session *session, const struct entry *entry);
void git_document_defer(struct session *session, struct entry *entry);
/* The caller creates the .meta of `directory`: carry out what has been put off there. */
void git_document_stays(struct session *session, const struct entry *directory);
/* git has ended. Make whole each document that it has removed, or no longer refers to. */
void git_documents_spare(struct session *session, const struct process *process);

#endif
