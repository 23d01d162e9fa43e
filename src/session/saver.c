#include "saver.h"

#include <sys/param.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/caex/replay.h"
#include "amlfs/tree/record.h"
#include "reload.h"
#include "room.h"
#include "save_job.h"

#define SAVE_EACH_LIMIT (2 * MEBIBYTE)
#define AMPLE_ROOM (4 * LIMIT_VALUE_SIZE)

enum {
	QUIET_MS = 1000,
	LONGEST_MS = 30000,
	RETRY_MS = 5000,
	JOURNAL_SYNC_MS = 250,
	ROOM_TRUSTED_MS = 1000,
	JOB_POLL_MS = 2
};

struct waiter {
	struct completion completion;
	struct buffer *reply;
	uint64_t edits; /* it waits for this many to be saved */
};

struct saver {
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
};

static enum save_mode mode_for(const struct project *project)
{
	return room_for_save(project) > SAVE_EACH_LIMIT ? SAVE_IDLE : SAVE_EACH;
}

struct saver *saver_new(const struct session *session)
{
	struct saver *saver = xcalloc(1, sizeof(*saver));

	saver->mode =
		session->options.save ? session->options.save : mode_for(session->tree->project);
	saver->recorder.journal = journal_new(session->tree->project->store);
	saver->spare =
		journal_new_spare(session->tree->project->store, session->options.mountpoint);
	return saver;
}

void saver_free(struct saver *saver)
{
	journal_free(saver->recorder.journal);
	journal_free(saver->spare);
	recorder_release(&saver->recorder);
	list_free_items(&saver->conflicts);
	list_release(&saver->waiters);
	free(saver->error);
	free(saver);
}

void saver_recover(struct session *session)
{
	recover_journals(session, session->saver->recorder.journal, session->saver->spare);
	session->saver->start_mark = log_of(session)->count;
}

static void count_edit(struct saver *saver)
{
	int64_t now = monotonic_ms();

	if (saver->edits++ == (saver->job ? saver->job_edits : saver->saved))
		saver->first_edit = now;
	if (!saver->error)
		saver->due = MIN(now + QUIET_MS, saver->first_edit + LONGEST_MS);
}

void saver_note_edit(struct session *session, size_t mark)
{
	recorder_add_edit(&session->saver->recorder, session->tree->project, mark);
	count_edit(session->saver);
}

void saver_roll_back(struct session *session, size_t mark)
{
	recorder_add_rollback(&session->saver->recorder, session->tree->project, mark);
	count_edit(session->saver);
}

/* After a conflict the project's files are another's, and a journal would fit nothing. */
static int write_journal(struct session *session, struct diag *why)
{
	struct saver *saver = session->saver;
	struct journal *journal = saver->recorder.journal;

	journal_move_home(journal, session_store(session));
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

static int find_room(struct session *session, uint64_t size)
{
	struct saver *saver = session->saver;
	struct journal *journal = saver->recorder.journal;

	if (!saver->job)
		watch_follow_home(session);
	journal_move_home(journal, session_store(session));
	if (saver->conflicts.count)
		return journal_check_room(journal, room_for_save(session->tree->project) + size);

	int err = journal_check_room(journal, size);

	return err && journal_check_room(saver->spare, journal_size(journal) + size) ? err : 0;
}

/* To try it for each edit of a large copy would take too long, and so would asking each time. */
static bool has_ample_room(struct session *session)
{
	struct saver *saver = session->saver;
	int64_t now = monotonic_ms();

	if (saver->error || now >= saver->room_check_due)
		return false;
	if (now != saver->ample_at &&
	    file_free_space(store_home(session_store(session))) > AMPLE_ROOM)
		saver->ample_at = now;
	return now == saver->ample_at;
}

int saver_check_room(struct session *session, size_t mark, struct diag *why)
{
	struct saver *saver = session->saver;

	if (saver->mode == SAVE_AT_END)
		return 0;
	if (saver_is_exposed(session))
		write_journal(session, why);
	if (saver_is_exposed(session))
		return refuse(why, EIO, "not-saved",
			      "earlier edits are neither saved nor in a journal: %s", saver->error);
	if (has_ample_room(session))
		return 0;

	int code = -find_room(session, room_for_edit(session->tree->project, mark));

	if (code)
		return refuse(
			why, file_is_disk_fault(code) ? code : EIO, "not-saved",
			"neither the project's folder nor a spare journal can take the edit: %s",
			strerror(code));
	saver->room_check_due = monotonic_ms() + ROOM_TRUSTED_MS;
	return 0;
}

int saver_check_room_to_write(struct session *session, bool is_part, struct diag *why)
{
	if (!is_part || session->saver->mode == SAVE_AT_END)
		return saver_check_room(session, log_of(session)->count, why);
	if (!session->saver->job)
		watch_follow_home(session);

	int code = -file_check_room(store_home(session_store(session)),
				    room_for_save(session->tree->project));

	return code ? refuse(why, file_is_disk_fault(code) ? code : EIO, "not-saved",
			     "the container cannot be written: %s", strerror(code))
		    : 0;
}

/* One file is replaced atomically, and needs a journal only if it has one already. */
static void begin_save(struct session *session, bool in_background)
{
	struct saver *saver = session->saver;
	struct project *project = session->tree->project;
	struct snapshot snapshot = project_snapshot(project);
	bool is_journaled = saver->mode == SAVE_IDLE || saver->error ||
			    journal_is_adopted(saver->spare) ||
			    (snapshot.count > 1 && !store_is_container(project->store));
	struct diag why;

	watch_follow_home(session);
	if (is_journaled || journal_exists(saver->recorder.journal)) {
		recorder_add_save(&saver->recorder, &snapshot);
		write_journal(session, &why);
		journal_sync(saver->recorder.journal);
	}
	saver->job_edits = saver->edits;
	saver->job = save_job_start(project, snapshot, in_background);
}

static void answer_waiters(struct session *session, int err)
{
	struct saver *saver = session->saver;
	for (size_t i = saver->waiters.count; i-- > 0;) {
		struct waiter *waiter = saver->waiters.items[i];

		if (!err && waiter->edits > saver->saved)
			continue;
		if (waiter->reply)
			saver_report_conflicts(session, CONFLICT_PREFIX, waiter->reply);
		if (err && waiter->reply) {
			saver_report_unsaved(session, waiter->reply);
			text_add_printable(waiter->reply, saver->error);
			buffer_putc(waiter->reply, '\n');
		}
		waiter->completion.finish(&waiter->completion, err);
		list_remove_at(&saver->waiters, i);
		free(waiter);
	}
}

static void note_conflicts(struct session *session)
{
	struct saver *saver = session->saver;
	size_t known = saver->conflicts.count;

	list_free_items(&saver->conflicts);
	store_list_diverted(session->tree->project->store, &saver->conflicts);
	if (saver->conflicts.count > known)
		log_event(session, "conflict", NULL,
			  "another program has changed the project; ours is saved beside it");
	if (saver->conflicts.count && saver->mode == SAVE_IDLE)
		saver->mode = SAVE_EACH;
}

static void note_failure(struct session *session, const struct diag *why)
{
	struct saver *saver = session->saver;
	struct diag ignored;

	if (!text_equal(saver->error, why->text))
		log_event(session, "unsaved", NULL, why->text);
	free(saver->error);
	saver->error = xstrdup(why->text);
	saver->due = monotonic_ms() + RETRY_MS;
	if (saver->mode != SAVE_AT_END)
		write_journal(session, &ignored);
}

static void clear_journals(struct saver *saver)
{
	journal_clear(saver->recorder.journal);
	journal_clear(saver->spare);
	recorder_release(&saver->recorder);
}

static int end_save(struct session *session, struct diag *why)
{
	struct saver *saver = session->saver;
	int err = save_job_finish(saver->job, why);

	saver->job = NULL;
	note_conflicts(session);
	if (err) {
		note_failure(session, why);
	} else {
		free(saver->error);
		saver->error = NULL;
		saver->saved = saver->job_edits;
	}
	if (saver->saved == saver->edits)
		clear_journals(saver);
	answer_waiters(session, err);
	return err;
}

int saver_save(struct session *session, struct diag *why)
{
	struct saver *saver = session->saver;

	if (saver->job)
		end_save(session, why);
	if (saver->saved == saver->edits)
		return 0;
	begin_save(session, false);
	return end_save(session, why);
}

/*
 * The journal gets the edits and then their reversal. So its replay takes them out of the files
 * that an unfinished save has replaced. Returns what those held before.
 */
static struct snapshot journal_way_back(struct session *session, const struct snapshot *edited)
{
	struct saver *saver = session->saver;
	struct diag ignored;

	recorder_add_save(&saver->recorder, edited);
	recorder_add_rollback(&saver->recorder, session->tree->project, saver->start_mark);

	struct snapshot former = project_snapshot(session->tree->project);

	recorder_add_save(&saver->recorder, &former);
	write_journal(session, &ignored);
	journal_sync(saver->recorder.journal);
	return former;
}

/* `why` tells why the save has failed. */
static int put_back(struct session *session, const struct snapshot *former, struct diag *why)
{
	const struct journal *holder = session->saver->holder;
	SCOPED_STRING cause = xstrdup(why->text);
	struct diag second;

	if (!store_save(session->tree->project->store, former->contents, former->count, &second))
		return 0;
	if (holder)
		return diag_fail(
			why, why->code,
			"%s; some files have been replaced, and the next mount restores them from the journal '%s'",
			cause, journal_path(holder));
	return diag_fail(why, why->code, "%s; some files have been replaced, and stay so: %s",
			 cause, second.text);
}

int saver_save_or_drop(struct session *session, struct diag *why)
{
	struct saver *saver = session->saver;
	struct project *project = session->tree->project;

	if (saver->saved == saver->edits)
		return 0;
	watch_follow_home(session);

	struct snapshot edited = project_snapshot(project), former = { 0 };

	if (edited.count > 1 && !store_is_container(project->store))
		former = journal_way_back(session, &edited);

	int err = save_job_finish(save_job_start(project, edited, false), why);

	if (!err || !former.count || put_back(session, &former, why) == 0) {
		journal_clear_for_good(saver->recorder.journal);
		journal_clear_for_good(saver->spare);
		if (err)
			diag_prefix(why, "nothing has been saved: ");
	}
	snapshot_finish(&former, true);
	note_conflicts(session);
	return err;
}

int saver_make_way(struct session *session, struct diag *why)
{
	return session->saver->mode == SAVE_AT_END ? 0 : saver_save(session, why);
}

int saver_save_parts(struct session *session, struct diag *why)
{
	struct project *project = session->tree->project;

	if (session->saver->mode == SAVE_AT_END)
		return 0;
	watch_follow_home(session);

	int err = save_job_finish(save_job_start(project, project_snapshot(project), false), why);

	note_conflicts(session);
	return err;
}

void saver_note_parts(struct session *session)
{
	count_edit(session->saver);
}

void saver_note_saved(struct session *session)
{
	struct saver *saver = session->saver;

	if (saver->mode == SAVE_AT_END)
		return;
	saver->saved = saver->concluded = saver->edits;
	clear_journals(saver);
}

int saver_sync(struct session *session, const struct completion *completion, struct buffer *reply)
{
	struct saver *saver = session->saver;

	if (saver->mode == SAVE_AT_END || saver->saved == saver->edits) {
		if (reply)
			saver_report_conflicts(session, CONFLICT_PREFIX, reply);
		return 0;
	}

	struct waiter *waiter = xmalloc(sizeof(*waiter));

	*waiter = (struct waiter){ *completion, reply, saver->edits };
	list_add(&saver->waiters, waiter);
	return -EINPROGRESS;
}

void saver_after_operation(struct session *session)
{
	struct saver *saver = session->saver;
	struct diag why;

	if (saver->concluded == saver->edits || saver->mode == SAVE_AT_END)
		return;
	saver->concluded = saver->edits;
	/* If the journal cannot hold the edit, perhaps the file can. */
	if (saver->mode == SAVE_EACH || (write_journal(session, &why) && !saver->error))
		saver_save(session, &why);
}

int saver_timeout(const struct session *session)
{
	const struct saver *saver = session->saver;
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

void saver_tick(struct session *session)
{
	struct saver *saver = session->saver;
	struct diag why;

	if (saver_timeout(session) != 0)
		return;
	if (saver->job)
		end_save(session, &why);
	else if (saver->waiters.count || saver->due <= monotonic_ms())
		begin_save(session, true);
	else
		journal_sync(saver->recorder.journal);
}

bool saver_is_at_rest(const struct session *session)
{
	const struct saver *saver = session->saver;

	return saver->saved == saver->edits && !saver->conflicts.count;
}

bool saver_is_exposed(const struct session *session)
{
	return session->saver->error && !session->saver->holder;
}

void saver_report_unsaved(const struct session *session, struct buffer *out)
{
	if (saver_is_exposed(session)) {
		buffer_puts(out, NOT_SAVED "edits that no journal can hold either\n");
	} else if (session->saver->error) {
		buffer_puts(out, NOT_SAVED "the edits in the journal '");
		text_add_printable(out, journal_path(session->saver->holder));
		buffer_puts(out, "'\n");
	}
}

bool saver_is_saving(const struct session *session)
{
	return session->saver->job;
}

void saver_describe(const struct session *session, struct buffer *out)
{
	static const char *const modes[] = {
		[SAVE_EACH] = "each", [SAVE_IDLE] = "idle", [SAVE_AT_END] = "at-end"
	};
	const struct saver *saver = session->saver;

	record_add_line(out, NULL, "save", modes[saver->mode]);
	record_add_line(out, NULL, "state",
			saver->saved < saver->edits ? "unsaved"
			: saver->conflicts.count    ? "conflict"
						    : "saved");
	if (saver->error)
		record_add_line(out, NULL, "error", saver->error);
	if (saver->error && saver->holder)
		record_add_line(out, NULL, "journal", journal_path(saver->holder));
	saver_report_conflicts(session, "conflict = ", out);
}

void saver_report_conflicts(const struct session *session, const char *prefix, struct buffer *out)
{
	list_each (const char, path, &session->saver->conflicts) {
		buffer_printf(out, "%sanother program has changed the project, so ours is in '",
			      prefix);
		text_add_printable(out, path);
		buffer_puts(out, "'\n");
	}
}
