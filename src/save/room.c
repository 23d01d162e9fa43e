/* Whether an edit could be kept, asked before it is acknowledged. */
#include "amlfs/base/clock.h"
#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "saving.h"

#define AMPLE_ROOM (4 * LIMIT_VALUE_SIZE)

enum {
	ROOM_TRUSTED_MS = 1000
};

/* A container is written whole, whichever of its parts has changed. */
uint64_t room_for_save(const struct project *project)
{
	uint64_t largest = (uint64_t)store_status(project->store)->st_size;

	list_each (const struct document, document, &project->documents)
		if (!document_read_only_reason(document) && document->part->size > largest)
			largest = document->part->size;
	return largest;
}

/* The bytes that a journal needs for the changes since `mark`. */
static uint64_t room_for_edit(struct project *project, size_t mark)
{
	struct recorder trial = { .journal = journal_new(project->store) };

	recorder_add_edit(&trial, project, mark);

	uint64_t size = journal_size(trial.journal);

	recorder_release(&trial);
	journal_free(trial.journal);
	return size;
}

static int find_room(struct saver *saver, uint64_t size)
{
	struct journal *journal = saver->recorder.journal;

	if (!saver->job)
		saver_follow_home(saver);
	journal_move_home(journal, saver->project->store);
	if (saver->conflicts.count)
		return journal_check_room(journal, room_for_save(saver->project) + size);

	int err = journal_check_room(journal, size);

	return err && journal_check_room(saver->spare, journal_size(journal) + size) ? err : 0;
}

/* To try it for each edit of a large copy would take too long, and so would asking each time. */
static bool has_ample_room(struct saver *saver)
{
	int64_t now = monotonic_ms();

	if (saver->error || now >= saver->room_check_due)
		return false;
	if (now != saver->ample_at &&
	    file_free_space(store_home(saver->project->store)) > AMPLE_ROOM)
		saver->ample_at = now;
	return now == saver->ample_at;
}

int saver_check_room(struct saver *saver, size_t mark, struct diag *why)
{
	if (saver->mode == SAVE_AT_END)
		return 0;
	if (saver_is_exposed(saver))
		write_journal(saver, why);
	if (saver_is_exposed(saver))
		return refuse(why, EIO, "not-saved",
			      "earlier edits are neither saved nor in a journal: %s", saver->error);
	if (has_ample_room(saver))
		return 0;

	int code = -find_room(saver, room_for_edit(saver->project, mark));

	if (code)
		return refuse(
			why, file_is_disk_fault(code) ? code : EIO, "not-saved",
			"neither the project's folder nor a spare journal can take the edit: %s",
			strerror(code));
	saver->room_check_due = monotonic_ms() + ROOM_TRUSTED_MS;
	return 0;
}

int saver_check_room_to_write(struct saver *saver, bool is_part, struct diag *why)
{
	if (!is_part || saver->mode == SAVE_AT_END)
		return saver_check_room(saver, saver->project->log.count, why);
	if (!saver->job)
		saver_follow_home(saver);

	int code =
		-file_check_room(store_home(saver->project->store), room_for_save(saver->project));

	return code ? refuse(why, file_is_disk_fault(code) ? code : EIO, "not-saved",
			     "the container cannot be written: %s", strerror(code))
		    : 0;
}
