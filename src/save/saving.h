/* Private to the layer: what its files share. */
#ifndef AMLFS_SAVE_SAVING_H
#define AMLFS_SAVE_SAVING_H

#include "amlfs/caex/replay.h"
#include "amlfs/save/saver.h"
#include "amlfs/store/journal.h"
#include "save_job.h"

struct saver {
	struct project *project;
	struct saver_options options;
	enum save_mode mode;
	struct recorder recorder;
	struct journal *spare;
	const struct journal *holder; /* which of the two has all unsaved edits, or NULL */
	uint64_t edits, concluded,
		saved; /* counts: made, seen by saver_after_operation(), on disk */
	int64_t first_edit, due, sync_due, room_check_due, ample_at;
	size_t start_mark;     /* of the log, after recovery */
	char *error;	       /* of the last save, if that failed */
	struct list conflicts; /* the paths of the files saved beside others' */
	struct save_job *job;
	uint64_t job_edits;
	struct list waiters;
	struct buffer unapplied; /* lines on journals that do not fit */
	struct buffer notices;	 /* during recovery */
	bool is_astray;
};

static inline void note_event(const struct saver *saver, const char *event, const char *text)
{
	saver->options.note(saver->options.context, event, text);
}

/* The project's snapshot, without the documents that have left its folder. */
struct snapshot take_snapshot(struct project *project);
/* Make a folder's new files, once the journal tells which files come and go. */
int write_new_files(struct saver *saver, struct diag *why);
/* Write the unsaved edits to the journal, or else to its spare. */
int write_journal(struct saver *saver, struct diag *why);
/* Learn which files the last save has written beside another program's. */
void note_conflicts(struct saver *saver);
/* The size of the largest file that a save may have to write. */
uint64_t room_for_save(const struct project *project);

#endif
