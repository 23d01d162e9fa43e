/* The one save of SAVE_AT_END: all of it, or nothing. */
#include "saving.h"

/* Whether files have come to the folder or left it, and no recovered edit waits in the journal. */
static bool has_changed_files(const struct saver *saver)
{
	const struct store *store = saver->project->store;

	return !store_is_container(store) && store_layout_mark(store) &&
	       (saver->saved || !saver->start_mark);
}

/* The edits must not reach the journal's file without their reversal, so they are dropped here. */
static int make_files(struct saver *saver, struct diag *why)
{
	if (!has_changed_files(saver))
		return store_write_new_files(saver->project->store, why);
	journal_clear(saver->recorder.journal);
	recorder_release(&saver->recorder);
	return write_new_files(saver, why);
}

/*
 * The journal gets the edits and then their reversal. So its replay takes them out of the files
 * that an unfinished save has replaced. Returns what those held before.
 */
static struct snapshot journal_way_back(struct saver *saver, const struct snapshot *edited)
{
	struct diag ignored;

	if (has_changed_files(saver))
		recorder_add_edit(&saver->recorder, saver->project, saver->start_mark);
	recorder_add_save(&saver->recorder, edited);
	recorder_add_rollback(&saver->recorder, saver->project, saver->start_mark);

	struct snapshot former = take_snapshot(saver->project);

	recorder_add_save(&saver->recorder, &former);
	write_journal(saver, &ignored);
	journal_sync(saver->recorder.journal);
	return former;
}

/* `why` tells why the save has failed. */
static int put_back(struct saver *saver, const struct snapshot *former, struct diag *why)
{
	const struct journal *holder = saver->holder;
	SCOPED_STRING cause = xstrdup(why->text);
	struct diag second;

	if (!store_save(saver->project->store, former->contents, former->count, &second))
		return 0;
	if (holder)
		return diag_fail(
			why, why->code,
			"%s; some files have been replaced, and the next mount restores them from the journal '%s'",
			cause, journal_path(holder));
	return diag_fail(why, why->code, "%s; some files have been replaced, and stay so: %s",
			 cause, second.text);
}

int saver_save_or_drop(struct saver *saver, struct diag *why)
{
	struct project *project = saver->project;

	if (saver->saved == saver->edits)
		return 0;
	saver_follow_home(saver);

	if (make_files(saver, why))
		return diag_prefix(why, "nothing has been saved: ");

	struct snapshot edited = take_snapshot(project), former = { 0 };

	if (edited.count > 1 && !store_is_container(project->store))
		former = journal_way_back(saver, &edited);

	int err = save_job_finish(save_job_start(project, edited, false), why);

	if (!err || !former.count || put_back(saver, &former, why) == 0) {
		if (err) {
			diag_prefix(why, "nothing has been saved: ");
			store_layout_suspend(project->store, 0);
		}
		/* A way back needs the old files. Without one, the journal tells of them to the
		 * last. */
		if (!former.count)
			store_remove_old_files(project->store);
		journal_clear_for_good(saver->recorder.journal);
		journal_clear_for_good(saver->spare);
		store_remove_old_files(project->store);
	}
	snapshot_finish(&former, true);
	note_conflicts(saver);
	return err;
}
