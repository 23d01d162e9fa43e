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

void recover_journal(struct session *session, struct journal *journal)
{
	SCOPED(journal_contents) contents = { 0 };
	struct diag why;
	size_t edits = 0;
	int err = journal_read(journal, &contents, &why);

	if (err == -ENOENT)
		return;
	if (session->read_only_reason) {
		tell(session, "the journal '%s' holds edits that a read-only mount does not show",
		     journal_path(journal));
		return;
	}
	if (err || replay(session->tree->project, &contents, &edits, &why)) {
		tell(session, "the journal '%s' is kept, but not applied: %s",
		     journal_path(journal), why.text);
		record_add_line(&session->warnings, NULL, "unapplied-journal", why.text);
		return;
	}
	if (contents.ending == JOURNAL_TORN && contents.bytes.size)
		tell(session, "the journal's last edit was not written to its end, and is dropped");
	if (contents.ending == JOURNAL_DAMAGED)
		keep_damaged(session, journal);
	save_replayed(session, journal, edits);
}
