/*
 * Edits as records for the journal, and back. A record holds the primitive changes of one
 * edit, each within one document, and names a node by its place among its siblings. So it
 * fits the document as it was just then, also when that has been saved and read again.
 */
#ifndef AMLFS_CAEX_REPLAY_H
#define AMLFS_CAEX_REPLAY_H

#include "amlfs/caex/project.h"
#include "amlfs/store/journal.h"

struct recorder {
	struct journal *journal;
	struct map numbers; /* of the documents that the journal knows, from 1 */
};

/* Record the changes that the log holds from `mark` on. */
void recorder_add_edit(struct recorder *recorder, struct project *project, size_t mark);
/* Roll them back, and record that. */
void recorder_add_rollback(struct recorder *recorder, struct project *project, size_t mark);
/* Record that the files are about to get this content, which has all edits so far. */
void recorder_add_save(struct recorder *recorder, const struct snapshot *snapshot);
/* Record the files that are about to come to the project's folder, or to leave it. */
void recorder_add_files(struct recorder *recorder, struct project *project);
/* The journal has been cleared. */
void recorder_release(struct recorder *recorder);

/*
 * Make the recorded changes that the project's files do not have yet, and count the edits.
 * Fails, changing nothing, unless every document is in a state that the journal knows.
 */
int replay(struct project *project, const struct journal_contents *contents, size_t *edits,
	   struct diag *why);
/* After that: make absent the files that it tells of, if unchanged and nothing refers to them. */
void replay_drop_unused_files(struct project *project, const struct journal_contents *contents);

#endif
