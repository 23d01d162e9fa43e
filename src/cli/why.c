#include <stdio.h>

#include "amlfs/base/text.h"
#include "amlfs/control/mounted.h"
#include "amlfs/shell/command.h"

/* A line of the log is a time, a word for the event, and the rest. */
static const char *last_refusal(char *log)
{
	static const char event[] = " refused ";
	const char *found = NULL;

	for (const char *line; (line = strsep(&log, "\n"));) {
		const char *after_time = strchr(line, ' ');

		if (after_time && text_starts_with(after_time, event))
			found = after_time + strlen(event);
	}
	return found;
}

static int run(const struct invocation *call)
{
	SCOPED_STRING mountpoint = mounted_find(call->operands[0]);
	SCOPED(buffer) log = { 0 };
	struct diag why;

	if (!mountpoint)
		return EXIT_USAGE;
	if (mounted_read(mountpoint, "log", &log, &why))
		return fail_with(EXIT_USAGE, &why);
	puts(text_or(last_refusal(log.data), "nothing has been refused"));
	return EXIT_FINE;
}

const struct command command_why = {
	.name = "why",
	.operands = "[DIR]",
	.most = 1,
	.summary = "Tell why the last edit was refused",
	.details = "DIR defaults to the mount that holds the working directory.",
	.run = run,
};
