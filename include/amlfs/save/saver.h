/*
 * When the documents are saved, and the journal that holds their edits until then. After a
 * failure the edits are still held, and it is tried again. A save that nobody is waiting
 * in line for runs in a thread of its own, on a snapshot, while requests are served.
 */
#ifndef AMLFS_SAVE_SAVER_H
#define AMLFS_SAVE_SAVER_H

#include "amlfs/caex/project.h"

/* How a line of a report begins that tells of something that the project's files lack. */
#define NOT_SAVED "not saved: "
#define CONFLICT_PREFIX NOT_SAVED "conflict: "

struct lock;
struct saver;

enum save_mode {
	SAVE_BY_SIZE, /* one of the next two, by the size of the documents */
	SAVE_EACH,
	SAVE_IDLE,
	SAVE_AT_END, /* only by saver_save_or_drop() */
};

struct saver_options {
	enum save_mode mode;
	const char *mountpoint; /* or NULL; no journal is put below it */
	struct lock *lock;	/* the project's, to be taken again if its folder is replaced */
	bool read_only;
	/* Told of what happens unasked. `event` is a word such as "conflict". */
	void (*note)(void *context, const char *event, const char *text);
	void *context;
};

/* A request that waits for a save. A copy of it is finished when that has ended. */
struct completion {
	void (*finish)(const struct completion *completion, int err);
	void *request;
	size_t size;
};

NEVER_NULL struct saver *saver_new(struct project *project, const struct saver_options *options);
void saver_free(struct saver *saver);
/* The project has been read again, with nothing unsaved. */
void saver_follow_reload(struct saver *saver, struct project *project);
/* Go on in the folder that has replaced the project's, if any. Not while a save is under way. */
void saver_follow_home(struct saver *saver);
/* Whether the project was not at its path then. */
bool saver_is_astray(const struct saver *saver);

/* Refuse the changes since `mark` if neither the project's files nor a journal could take them. */
int saver_check_room(struct saver *saver, size_t mark, struct diag *why);
/* The same for a file whose content may be judged only at its close, where errors are ignored. */
int saver_check_room_to_write(struct saver *saver, bool is_part, struct diag *why);
/* The changes since `mark` stand. */
void saver_note_edit(struct saver *saver, size_t mark);
/* Roll back changes that stood. */
void saver_roll_back(struct saver *saver, size_t mark);
/* Make the operation's edits last, as the mode asks. */
void saver_after_operation(struct saver *saver);
/* Milliseconds until saver_tick() has work to do, or -1. */
int saver_timeout(const struct saver *saver);
void saver_tick(struct saver *saver);

/* Save now, in any mode, and wait for it. */
int saver_save(struct saver *saver, struct diag *why);
/*
 * The one save of SAVE_AT_END, after which the saver is good only for reports. Unless it
 * succeeds, nothing of it stays, even if the process is killed.
 */
int saver_save_or_drop(struct saver *saver, struct diag *why);
/*
 * A journal cannot hold changes to a container's parts, so they are saved before they stand.
 * In a folder, new files are made first, then the documents are saved with a journal, and then
 * old files are removed: no document ever names a file that is missing.
 * With SAVE_AT_END these three do nothing. First save all else, which clears the journal.
 */
int saver_make_way(struct saver *saver, struct diag *why);
/* Save the project as it is this moment, past the journal; of a folder, only the new files.
 * A failure leaves no trace. */
int saver_save_parts(struct saver *saver, struct diag *why);
/* The edits that have been noted since were in that save, or in a folder are saved now. */
void saver_note_saved(struct saver *saver);
/* Count a change that the log does not hold. */
void saver_note_parts(struct saver *saver);
/*
 * Have all edits so far saved, unless the mode is SAVE_AT_END. Returns 0, or -EINPROGRESS
 * and calls the completion later. Conflicts, and the reason for a failure, are appended to `reply`.
 */
int saver_sync(struct saver *saver, const struct completion *completion, struct buffer *reply);

/* Whether the files, as last read or saved, hold everything. */
bool saver_is_at_rest(const struct saver *saver);
/* Whether some edits are neither saved nor in a journal. */
bool saver_is_exposed(const struct saver *saver);
/* After a failed save, append a line that tells where the edits are. */
void saver_report_unsaved(const struct saver *saver, struct buffer *out);
bool saver_is_saving(const struct saver *saver);
/* Append its lines of .amlfs/status. */
void saver_describe(const struct saver *saver, struct buffer *out);
/* Append a line for each file that has been saved beside another program's version. */
void saver_report_conflicts(const struct saver *saver, const char *prefix, struct buffer *out);

/* Replay and save a journal that was left, and append lines on it. True if it has brought edits. */
bool saver_recover(struct saver *saver, struct buffer *notices);

#endif
