/* Telling the user where the edits are. */
#include "amlfs/tree/record.h"
#include "saving.h"

bool saver_is_exposed(const struct saver *saver)
{
	return saver->error && !saver->holder;
}

void saver_report_unsaved(const struct saver *saver, struct buffer *out)
{
	if (saver_is_exposed(saver)) {
		buffer_puts(out, NOT_SAVED "edits that no journal can hold either\n");
	} else if (saver->error) {
		buffer_puts(out, NOT_SAVED "the edits in the journal '");
		text_add_printable(out, journal_path(saver->holder));
		buffer_puts(out, "'\n");
	}
}

void saver_describe(const struct saver *saver, struct buffer *out)
{
	static const char *const modes[] = {
		[SAVE_EACH] = "each", [SAVE_IDLE] = "idle", [SAVE_AT_END] = "at-end"
	};

	record_add_line(out, NULL, "save", modes[saver->mode]);
	record_add_line(out, NULL, "state",
			saver->saved < saver->edits ? "unsaved"
			: saver->conflicts.count    ? "conflict"
						    : "saved");
	if (saver->error)
		record_add_line(out, NULL, "error", saver->error);
	if (saver->error && saver->holder)
		record_add_line(out, NULL, "journal", journal_path(saver->holder));
	saver_report_conflicts(saver, "conflict = ", out);
	buffer_puts(out, buffer_string(&saver->unapplied));
}

void saver_report_conflicts(const struct saver *saver, const char *prefix, struct buffer *out)
{
	list_each (const char, path, &saver->conflicts) {
		buffer_printf(out, "%sanother program has changed the project, so ours is in '",
			      prefix);
		text_add_printable(out, path);
		buffer_puts(out, "'\n");
	}
}
