#include <stdio.h>

#include "amlfs/base/text.h"
#include "amlfs/control/mounted.h"
#include "amlfs/shell/command.h"

/* Its lines are record lines, in which only line ends and tabs are escaped. */
static void print_safely(char *text)
{
	for (const char *line; (line = strsep(&text, "\n")) && text;) {
		SCOPED(buffer) safe = { 0 };

		text_add_printable(&safe, line);
		puts(buffer_string(&safe));
	}
}

static int run(const struct invocation *call)
{
	SCOPED_STRING mountpoint = mounted_find(call->operands[0]);
	SCOPED(buffer) status = { 0 };
	struct diag why;

	if (!mountpoint)
		return EXIT_USAGE;
	if (mounted_read(mountpoint, "status", &status, &why))
		return fail_with(EXIT_USAGE, &why);

	bool has_error = strstr(buffer_string(&status), "\nerror = ") ||
			 strstr(buffer_string(&status), "\nconflict = ");

	print_safely(status.data);
	return has_error ? EXIT_FOUND : EXIT_FINE;
}

const struct command command_status = {
	.name = "status",
	.operands = "[DIR]",
	.most = 1,
	.summary = "Tell what is mounted, and what is not saved",
	.details = "DIR defaults to the mount that holds the working directory.",
	.run = run,
};
