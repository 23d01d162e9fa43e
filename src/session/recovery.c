/* What a mount does about a journal that it finds. */
#include "amlfs/caex/replay.h"
#include "amlfs/tree/record.h"
#include "inode.h"
#include "saver.h"

static void tell(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

static void tell(struct session *session, const char *format, ...)
{
	SCOPED(buffer) line = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&line, format, arguments);
	va_end(arguments);
	log_event(session, "journal", NULL, line.data);
	text_add_printable(&session->notices, line.data);
	buffer_putc(&session->notices, '\n');
}

/* What follows the damage cannot be applied, but somebody may be able to read it. */
static void keep_damaged(struct session *session, struct journal *journal)
{
	SCOPED(buffer) kept = { 0 };

	if (journal_set_aside(journal, &kept) == 0)
		tell(session,
		     "the rest of the journal is damaged, and is not applied; it is kept as '%s'",
		     kept.data);
}

static void save_replayed(struct session *session, struct journal *journal, size_t edits)
{
	struct diag why;

	journal_adopt(journal);
	if (!edits) {
		journal_clear(journal);
		return;
	}
	saver_note_edit(session, 0);
	inodes_note_time(session);
	tree_sync(session->tree);
	tell(session, "replayed %zu unsaved edit%s from the journal '%s'", edits,
	     edits == 1 ? "" : "s", journal_path(journal));
	if (saver_save(session, &why))
		tell(session, "they are held, but not saved yet: %s", why.text);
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
static bool recover(struct session *session, struct journal *journal, struct journal *rival)
{
	SCOPED(journal_contents) contents = { 0 };
	struct diag why;
	size_t edits = 0;
	int err = journal_read(journal, &contents, &why);

	if (err == -ENOENT)
		return false;
	if (session->read_only_reason) {
		tell(session, "the journal '%s' holds edits that a read-only mount does not show",
		     journal_path(journal));
		return false;
	}
	if (err || replay(session->tree->project, &contents, &edits, &why)) {
		tell(session, "the journal '%s' is kept, but not applied: %s",
		     journal_path(journal), why.text);
		record_add_line(&session->warnings, NULL, "unapplied-journal", why.text);
		return false;
	}
	if (contents.ending == JOURNAL_TORN && contents.bytes.size)
		tell(session, "the journal's last edit was not written to its end, and is dropped");
	if (contents.ending == JOURNAL_DAMAGED)
		keep_damaged(session, journal);
	if (rival)
		supersede(rival, &contents.bytes);
	if (rival && !edits)
		journal_clear(rival);
	save_replayed(session, journal, edits);
	return edits;
}

void recover_journals(struct session *session, struct journal *journal, struct journal *spare)
{
	if (!recover(session, spare, journal))
		recover(session, journal, NULL);
}
