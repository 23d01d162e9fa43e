/*
 * A journal is replayed whole or changes nothing, and what it leaves can be saved. FUZZ_PROJECT
 * names the project. Checksums would stop every mutation, so the input is also cut into records
 * at its 0xFF bytes.
 */
#include "amlfs/caex/replay.h"
#include "fuzz.h"

static void try_replay(const struct journal_contents *contents)
{
	struct project *project;
	struct diag why;
	size_t edits;

	assert(project_open(getenv("FUZZ_PROJECT"), NULL, &project, &why) == 0);
	if (replay(project, contents, &edits, &why))
		assert(project->log.count == 0);
	assert_reads_back(project->root->xml);
	project_free(project);
}

static void cut_into_records(struct journal_contents *contents)
{
	const char *at = buffer_string(&contents->bytes), *end = at + contents->bytes.size;

	for (const char *cut; (cut = memchr(at, 0xff, (size_t)(end - at))); at = cut + 1) {
		contents->records = xgrow(contents->records, contents->count, &contents->capacity,
					  sizeof(*contents->records));
		contents->records[contents->count++] =
			(struct rope_piece){ at, (size_t)(cut - at) };
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SCOPED(journal_contents) contents = { 0 };
	struct diag why;

	buffer_add(&contents.bytes, data, size);
	if (journal_parse(&contents, &why))
		cut_into_records(&contents);
	try_replay(&contents);
	return 0;
}
