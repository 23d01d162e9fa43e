#include <sys/param.h>

#include "amlfs/base/clock.h"
#include "amlfs/base/limits.h"
#include "saving.h"

#define SAVE_EACH_LIMIT (2 * MEBIBYTE)

enum {
	QUIET_MS = 1000,
	LONGEST_MS = 30000,
	RETRY_MS = 5000,
	JOURNAL_SYNC_MS = 250,
	JOB_POLL_MS = 2
};

struct waiter {
	struct completion completion;
	struct buffer *reply;
	uint64_t edits; /* it waits for this many to be saved */
};

static enum save_mode mode_for(const struct project *project)
{
	return room_for_save(project) > SAVE_EACH_LIMIT ? SAVE_IDLE : SAVE_EACH;
}

struct saver *saver_new(struct project *project, const struct saver_options *options)
{
	struct saver *saver = xcalloc(1, sizeof(*saver));

	saver->project = project;
	saver->options = *options;
	saver->mode = options->mode ? options->mode : mode_for(project);
	saver->recorder.journal = journal_new(project->store);
	saver->spare = journal_new_spare(project->store, options->mountpoint);
	return saver;
}

void saver_follow_reload(struct saver *saver, struct project *project)
{
	saver->project = project;
}

void saver_free(struct saver *saver)
{
	journal_free(saver->recorder.journal);
	journal_free(saver->spare);
	recorder_release(&saver->recorder);
	list_free_items(&saver->conflicts);
	list_release(&saver->waiters);
	buffer_release(&saver->unapplied);
	free(saver->error);
	free(saver);
}

static void count_edit(struct saver *saver)
{
	int64_t now = monotonic_ms();

	if (saver->edits++ == (saver->job ? saver->job_edits : saver->saved))
		saver->first_edit = now;
	if (!saver->error)
		saver->due = MIN(now + QUIET_MS, saver->first_edit + LONGEST_MS);
}

void saver_note_edit(struct saver *saver, size_t mark)
{
	recorder_add_edit(&saver->recorder, saver->project, mark);
	count_edit(saver);
}

void saver_roll_back(struct saver *saver, size_t mark)
{
	recorder_add_rollback(&saver->recorder, saver->project, mark);
	count_edit(saver);
}

/* After a conflict the project's files are another's, and a journal would fit nothing. */
int write_journal(struct saver *saver, struct diag *why)
{
	struct journal *journal = saver->recorder.journal;

	journal_move_home(journal, saver->project->store);
	if (!journal_needs_sync(journal))
		saver->sync_due = monotonic_ms() + JOURNAL_SYNC_MS;
	saver->holder = NULL;
	if (saver->conflicts.count)
		return 0;
	if (journal_flush(journal, why)) {
		saver->holder = journal_copy(journal, saver->spare) ? saver->spare : NULL;
		return -why->code;
	}
	/* A spare is preferred at recovery, so it must not fall behind. */
	if (journal_is_adopted(saver->spare))
		journal_sync(journal);
	journal_clear(saver->spare);
	saver->holder = journal;
	return 0;
}

struct snapshot take_snapshot(struct project *project)
{
	struct snapshot snapshot = project_snapshot(project);
	size_t kept = 0;

	for (size_t i = 0; i < snapshot.count; i++) {
		struct part_content *content = &snapshot.contents[i];

		if (store_is_container(project->store) || !content->part->is_absent) {
			snapshot.contents[kept++] = *content;
			continue;
		}
		((struct document *)content->part->user)->touched = true;
		rope_release(&content->content);
	}
	snapshot.count = kept;
	return snapshot;
}

/* One file is replaced atomically, and needs a journal only if it has one already. */
static void begin_save(struct saver *saver, bool in_background)
{
	struct project *project = saver->project;
	struct snapshot snapshot = take_snapshot(project);
	bool is_journaled = saver->mode == SAVE_IDLE || saver->error ||
			    journal_is_adopted(saver->spare) ||
			    (snapshot.count > 1 && !store_is_container(project->store));
	struct diag why;

	saver_follow_home(saver);
	if (is_journaled || journal_exists(saver->recorder.journal)) {
		recorder_add_save(&saver->recorder, &snapshot);
		write_journal(saver, &why);
		journal_sync(saver->recorder.journal);
	}
	saver->job_edits = saver->edits;
	saver->job = save_job_start(project, snapshot, in_background);
}

static void answer_waiters(struct saver *saver, int err)
{
	for (size_t i = saver->waiters.count; i-- > 0;) {
		struct waiter *waiter = saver->waiters.items[i];

		if (!err && waiter->edits > saver->saved)
			continue;
		if (waiter->reply)
			saver_report_conflicts(saver, CONFLICT_PREFIX, waiter->reply);
		if (err && waiter->reply) {
			saver_report_unsaved(saver, waiter->reply);
			text_add_printable(waiter->reply, saver->error);
			buffer_putc(waiter->reply, '\n');
		}
		waiter->completion.finish(&waiter->completion, err);
		list_remove_at(&saver->waiters, i);
		free(waiter);
	}
}

void note_conflicts(struct saver *saver)
{
	size_t known = saver->conflicts.count;

	list_free_items(&saver->conflicts);
	store_list_diverted(saver->project->store, &saver->conflicts);
	if (saver->conflicts.count > known)
		note_event(saver, "conflict",
			   "another program has changed the project; ours is saved beside it");
	if (saver->conflicts.count && saver->mode == SAVE_IDLE)
		saver->mode = SAVE_EACH;
}

static void note_failure(struct saver *saver, const struct diag *why)
{
	struct diag ignored;

	if (!text_equal(saver->error, why->text))
		note_event(saver, "unsaved", why->text);
	free(saver->error);
	saver->error = xstrdup(why->text);
	saver->due = monotonic_ms() + RETRY_MS;
	if (saver->mode != SAVE_AT_END)
		write_journal(saver, &ignored);
}

static void clear_journals(struct saver *saver)
{
	journal_clear(saver->recorder.journal);
	journal_clear(saver->spare);
	recorder_release(&saver->recorder);
}

static int end_save(struct saver *saver, struct diag *why)
{
	int err = save_job_finish(saver->job, why);

	saver->job = NULL;
	note_conflicts(saver);
	if (err) {
		note_failure(saver, why);
	} else {
		free(saver->error);
		saver->error = NULL;
		saver->saved = saver->job_edits;
	}
	if (saver->saved == saver->edits) {
		store_remove_old_files(saver->project->store);
		clear_journals(saver);
	}
	answer_waiters(saver, err);
	return err;
}

int saver_save(struct saver *saver, struct diag *why)
{
	if (saver->job)
		end_save(saver, why);
	if (saver->saved == saver->edits)
		return 0;
	begin_save(saver, false);
	return end_save(saver, why);
}

int saver_make_way(struct saver *saver, struct diag *why)
{
	return saver->mode == SAVE_AT_END ? 0 : saver_save(saver, why);
}

int write_new_files(struct saver *saver, struct diag *why)
{
	struct journal *journal = saver->recorder.journal;
	uint64_t size = journal_size(journal);

	recorder_add_files(&saver->recorder, saver->project);
	if (journal_size(journal) == size)
		return store_write_new_files(saver->project->store, why);
	write_journal(saver, why);
	journal_sync(journal);

	int err = store_write_new_files(saver->project->store, why);

	if (err && !size)
		clear_journals(saver);
	return err;
}

int saver_save_parts(struct saver *saver, struct diag *why)
{
	struct project *project = saver->project;

	if (saver->mode == SAVE_AT_END)
		return 0;
	if (!saver->job)
		saver_follow_home(saver);
	if (!store_is_container(project->store))
		return write_new_files(saver, why);

	int err = save_job_finish(save_job_start(project, project_snapshot(project), false), why);

	note_conflicts(saver);
	return err;
}

void saver_note_parts(struct saver *saver)
{
	count_edit(saver);
}

void saver_note_saved(struct saver *saver)
{
	struct diag why;

	if (saver->mode == SAVE_AT_END)
		return;
	if (!store_is_container(saver->project->store)) {
		saver_save(saver, &why);
		return;
	}
	saver->saved = saver->concluded = saver->edits;
	clear_journals(saver);
}

int saver_sync(struct saver *saver, const struct completion *completion, struct buffer *reply)
{
	if (saver->mode == SAVE_AT_END || saver->saved == saver->edits) {
		if (reply)
			saver_report_conflicts(saver, CONFLICT_PREFIX, reply);
		return 0;
	}

	struct waiter *waiter = xmalloc(sizeof(*waiter));

	*waiter = (struct waiter){ *completion, reply, saver->edits };
	list_add(&saver->waiters, waiter);
	return -EINPROGRESS;
}

void saver_after_operation(struct saver *saver)
{
	struct diag why;

	if (saver->concluded == saver->edits || saver->mode == SAVE_AT_END)
		return;
	saver->concluded = saver->edits;
	/* If the journal cannot hold the edit, perhaps the file can. */
	if (saver->mode == SAVE_EACH || (write_journal(saver, &why) && !saver->error))
		saver_save(saver, &why);
}

int saver_timeout(const struct saver *saver)
{
	int64_t due = saver->due;

	if (saver->job)
		return save_job_is_done(saver->job) ? 0 : JOB_POLL_MS;
	if (saver->saved == saver->edits || saver->mode == SAVE_AT_END)
		return -1;
	if (saver->waiters.count)
		return 0;
	if (journal_needs_sync(saver->recorder.journal))
		due = MIN(due, saver->sync_due);
	return (int)MAX(due - monotonic_ms(), 0);
}

void saver_tick(struct saver *saver)
{
	struct diag why;

	if (saver_timeout(saver) != 0)
		return;
	if (saver->job)
		end_save(saver, &why);
	else if (saver->waiters.count || saver->due <= monotonic_ms())
		begin_save(saver, true);
	else
		journal_sync(saver->recorder.journal);
}

bool saver_is_at_rest(const struct saver *saver)
{
	return saver->saved == saver->edits && !saver->conflicts.count;
}

bool saver_is_saving(const struct saver *saver)
{
	return saver->job;
}
