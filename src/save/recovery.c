/* What a mount does about a journal that it finds. */
#include "amlfs/tree/record.h"
#include "saving.h"

static void tell(struct saver *saver, const char *format, ...) PRINTF_LIKE(2, 3);

static void tell(struct saver *saver, const char *format, ...)
{
	SCOPED(buffer) line = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&line, format, arguments);
	va_end(arguments);
	note_event(saver, "journal", line.data);
	text_add_printable(&saver->notices, line.data);
	buffer_putc(&saver->notices, '\n');
}

/* What follows the damage cannot be applied, but somebody may be able to read it. */
static void keep_damaged(struct saver *saver, struct journal *journal)
{
	SCOPED(buffer) kept = { 0 };

	if (journal_set_aside(journal, &kept) == 0)
		tell(saver,
		     "the rest of the journal is damaged, and is not applied; it is kept as '%s'",
		     kept.data);
}

static void save_replayed(struct saver *saver, struct journal *journal, size_t edits)
{
	struct diag why;

	journal_adopt(journal);
	if (!edits) {
		store_remove_old_files(saver->project->store);
		journal_clear(journal);
		return;
	}
	saver_note_edit(saver, 0);
	tell(saver, "replayed %zu unsaved edit%s from the journal '%s'", edits,
	     edits == 1 ? "" : "s", journal_path(journal));
	if (saver_save(saver, &why))
		tell(saver, "they are held, but not saved yet: %s", why.text);
}

/* The project's own journal is the first part of its spare, unless another user has written it. */
static void supersede(struct journal *journal, const struct buffer *spare)
{
	SCOPED(journal_contents) own = { 0 };
	struct diag why;

	if (journal_read(journal, &own, &why) == 0 && own.bytes.size <= spare->size &&
	    memcmp(buffer_string(&own.bytes), buffer_string(spare), own.bytes.size) == 0)
		journal_adopt(journal);
}

/* Returns whether it has brought edits. `rival`, maybe NULL, is the one that it is a spare for. */
static bool recover(struct saver *saver, struct journal *journal, struct journal *rival)
{
	SCOPED(journal_contents) contents = { 0 };
	struct diag why;
	size_t edits = 0;
	int err = journal_read(journal, &contents, &why);

	if (err == -ENOENT)
		return false;
	if (saver->options.read_only) {
		tell(saver, "the journal '%s' holds edits that a read-only mount does not show",
		     journal_path(journal));
		return false;
	}
	if (err || replay(saver->project, &contents, &edits, &why)) {
		tell(saver, "the journal '%s' is kept, but not applied: %s", journal_path(journal),
		     why.text);
		record_add_line(&saver->unapplied, NULL, "unapplied-journal", why.text);
		return false;
	}
	if (contents.ending == JOURNAL_TORN && contents.bytes.size)
		tell(saver, "the journal's last edit was not written to its end, and is dropped");
	if (contents.ending == JOURNAL_DAMAGED)
		keep_damaged(saver, journal);
	if (rival)
		supersede(rival, &contents.bytes);
	if (rival && !edits)
		journal_clear(rival);
	replay_drop_unused_files(saver->project, &contents);
	save_replayed(saver, journal, edits);
	return edits;
}

bool saver_recover(struct saver *saver, struct buffer *notices)
{
	struct journal *journal = saver->recorder.journal;
	bool has_edits = recover(saver, saver->spare, journal) || recover(saver, journal, NULL);

	saver->start_mark = saver->project->log.count;
	buffer_puts(notices, buffer_string(&saver->notices));
	buffer_release(&saver->notices);
	return has_edits;
}
