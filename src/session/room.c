#include "room.h"

#include "amlfs/caex/replay.h"

/* A container is written whole, whichever of its parts has changed. */
uint64_t room_for_save(const struct project *project)
{
	uint64_t largest = (uint64_t)store_status(project->store)->st_size;

	list_each (const struct document, document, &project->documents)
		if (!document_read_only_reason(document) && document->part->size > largest)
			largest = document->part->size;
	return largest;
}

uint64_t room_for_edit(struct project *project, size_t mark)
{
	struct recorder trial = { .journal = journal_new(project->store) };

	recorder_add_edit(&trial, project, mark);

	uint64_t size = journal_size(trial.journal);

	recorder_release(&trial);
	journal_free(trial.journal);
	return size;
}
