#include "saver.h"

#include "amlfs/base/limits.h"
#include "amlfs/tree/record.h"

#define SAVE_EACH_LIMIT (2 * MEBIBYTE)

enum {
	QUIET_MS = 1000,
	LONGEST_MS = 30000,
	RETRY_MS = 5000
};

struct saver {
	enum save_mode mode;
	bool is_unsaved, has_new_edits;
	int64_t first_edit, due;
	char *error; /* of the last save, if that failed */
};

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* A container is written whole, whichever of its parts has changed. */
static enum save_mode mode_for(const struct project *project)
{
	uint64_t largest = (uint64_t)store_status(project->store)->st_size;

	list_each (const struct document, document, &project->documents)
		if (!document_read_only_reason(document) && document->part->size > largest)
			largest = document->part->size;
	return largest > SAVE_EACH_LIMIT ? SAVE_IDLE : SAVE_EACH;
}

struct saver *saver_new(const struct session *session)
{
	struct saver *saver = xcalloc(1, sizeof(*saver));

	saver->mode =
		session->options.save ? session->options.save : mode_for(session->tree->project);
	return saver;
}

void saver_free(struct saver *saver)
{
	free(saver->error);
	free(saver);
}

void saver_note_edit(struct session *session)
{
	struct saver *saver = session->saver;
	int64_t now = now_ms();

	if (!saver->is_unsaved)
		saver->first_edit = now;
	saver->is_unsaved = saver->has_new_edits = true;
	if (!saver->error)
		saver->due = now + QUIET_MS < saver->first_edit + LONGEST_MS
				     ? now + QUIET_MS
				     : saver->first_edit + LONGEST_MS;
}

int saver_save(struct session *session, struct diag *why)
{
	struct saver *saver = session->saver;
	int err = saver->is_unsaved ? project_save(session->tree->project, why) : 0;

	if (err && !text_equal(saver->error, why->text))
		log_event(session, "unsaved", NULL, why->text);
	free(saver->error);
	saver->error = err ? xstrdup(why->text) : NULL;
	saver->is_unsaved = err != 0;
	saver->due = now_ms() + RETRY_MS;
	return err;
}

int saver_sync(struct session *session, struct diag *why)
{
	return session->saver->mode == SAVE_AT_END ? 0 : saver_save(session, why);
}

void saver_after_operation(struct session *session)
{
	struct saver *saver = session->saver;
	struct diag why;

	if (saver->has_new_edits && saver->mode == SAVE_EACH)
		saver_save(session, &why);
	saver->has_new_edits = false;
}

int saver_timeout(const struct session *session)
{
	const struct saver *saver = session->saver;

	if (!saver->is_unsaved || saver->mode == SAVE_AT_END)
		return -1;

	int64_t left = saver->due - now_ms();

	return left > 0 ? (int)left : 0;
}

void saver_tick(struct session *session)
{
	struct diag why;

	if (saver_timeout(session) == 0)
		saver_save(session, &why);
}

void saver_describe(const struct session *session, struct buffer *out)
{
	static const char *const modes[] = {
		[SAVE_EACH] = "each", [SAVE_IDLE] = "idle", [SAVE_AT_END] = "at-end"
	};
	const struct saver *saver = session->saver;

	record_add_line(out, NULL, "save", modes[saver->mode]);
	record_add_line(out, NULL, "state", saver->is_unsaved ? "unsaved" : "saved");
	if (saver->error)
		record_add_line(out, NULL, "error", saver->error);
}
