/*
 * The file in which edits wait until they are saved: NAME.journal, beside the project.
 * It is a header line and a chain of checksummed records, which mean nothing to this
 * layer. amlfs-journal(5) gives the format.
 */
#ifndef AMLFS_STORE_JOURNAL_H
#define AMLFS_STORE_JOURNAL_H

#include "amlfs/store/store.h"

#define JOURNAL_SUFFIX ".journal"

struct journal;

enum journal_ending {
	JOURNAL_WHOLE,
	JOURNAL_TORN,	 /* the last record was not written to its end */
	JOURNAL_DAMAGED, /* a record is wrong, and more follows it */
};

/* What a journal holds. Zeroed to begin with; the records borrow from `bytes`. */
struct journal_contents {
	struct buffer bytes;
	struct rope_piece *records;
	size_t count, capacity;
	enum journal_ending ending;
};

/* Find the records in `bytes`. Fails if they are no journal, or one of an unknown version. */
int journal_parse(struct journal_contents *contents, struct diag *why);
void journal_contents_release(struct journal_contents *contents);

/* The journal of the project in `store`, which need not outlive it. Nothing is written yet. */
NEVER_NULL struct journal *journal_new(const struct store *store);
/* Follow store_move_home(), unless the journal has a file already: that stays where it is. */
void journal_move_home(struct journal *journal, const struct store *store);
/*
 * Its spare, in the user's state folder, for when the project's folder is full, locked or gone.
 * It is written only by journal_copy(), and never below `mountpoint`, which may be NULL.
 */
NEVER_NULL struct journal *journal_new_spare(const struct store *store, const char *mountpoint);
/* Leaves the file as it is. */
void journal_free(struct journal *journal);
/* The absolute path of the file. */
NEVER_NULL const char *journal_path(const struct journal *journal);
bool journal_exists(const struct journal *journal);
/* Whether the project at this path has a journal, beside it or as a spare. */
bool journal_is_waiting(const char *project);

/* Read and parse a file that was there before. Fails with ENOENT if there is none. */
int journal_read(const struct journal *journal, struct journal_contents *contents,
		 struct diag *why);
/* That file may be replaced and removed. Otherwise it is renamed when its name is needed. */
void journal_adopt(struct journal *journal);
bool journal_is_adopted(const struct journal *journal);
/* Rename it to NAME.journal.kept or the like, and append the new path to `path`. */
int journal_set_aside(struct journal *journal, struct buffer *path);

/* Add a record, in memory. */
void journal_add(struct journal *journal, const struct buffer *record);
/* Make it one of version 2, which records of files need. Returns 0 or -errno. */
int journal_allow_files(struct journal *journal);
/* The bytes of all its records, written or not. */
uint64_t journal_size(const struct journal *journal);
/* Whether its folder takes what has been added and `more` bytes: 0 or -errno. */
int journal_check_room(const struct journal *journal, uint64_t more);
/* Write what has been added. After a failure it is still held. */
int journal_flush(struct journal *journal, struct diag *why);
/* After such a failure: write all its records to the spare, and say whether that has worked. */
bool journal_copy(const struct journal *journal, struct journal *spare);
/* Whether something has been written that journal_sync() has not yet brought to the disk. */
bool journal_needs_sync(const struct journal *journal);
void journal_sync(struct journal *journal);
/* All is saved: forget the records and remove the file. */
void journal_clear(struct journal *journal);
/* The same for a file that not even a power cut may bring back. */
void journal_clear_for_good(struct journal *journal);

#endif
