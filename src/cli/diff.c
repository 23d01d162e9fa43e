#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/colour.h"
#include "amlfs/diff/diff.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/versions.h"

enum {
	FORMAT,
	GROUP,
	STANDALONE
};

static const struct command_option options[] = {
	[FORMAT] = { "format", 0, "FORMAT",
		     "text, the default, json, or markdown for a pull request" },
	[GROUP] = { "group", 0, NULL, "sum up, and group the changes under their parents" },
	[STANDALONE] = { "standalone", 0, NULL, "read nothing but the two files given" },
	{ 0 },
};

/* A pipe has no neighbours, so those of the other version would all count as changes. */
static bool is_pipe(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || !status.st_nlink);
}

static int check_format(const struct invocation *call, const char *format)
{
	static const char *const formats[] = { "text", "json", "markdown" };

	if (!text_is_among(format, formats, COUNT_OF(formats)))
		return usage_error(call->command,
				   "no such format: '%s'; expected text, json or markdown", format);
	if (text_equal(format, "json") && option_value(call, GROUP))
		return usage_error(call->command, "--group does not apply to JSON");
	return EXIT_FINE;
}

static int run(const struct invocation *call)
{
	SCOPED(versions) versions = { .paths = { call->operands[0], call->operands[1] } };
	struct store_options wanted = { .standalone = option_value(call, STANDALONE) ||
						      is_pipe(call->operands[0]) ||
						      is_pipe(call->operands[1]) };
	SCOPED(diff) diff = { 0 };
	SCOPED(buffer) text = { 0 };
	const char *format = text_or(option_value(call, FORMAT), "text");
	struct diag why;

	if (check_format(call, format))
		return EXIT_USAGE;
	if (!versions_open(&versions, &wanted))
		return EXIT_USAGE;
	if (diff_trees(&diff, versions.trees[0], versions.trees[1], &why))
		return fail_with(EXIT_USAGE, &why);
	if (text_equal(format, "json"))
		diff_write_json(&text, &diff);
	else if (text_equal(format, "markdown"))
		diff_write_markdown(&text, &diff);
	else if (option_value(call, GROUP))
		diff_write_grouped(&text, &diff, colour_is_wanted(STDOUT_FILENO));
	else
		diff_write_text(&text, &diff, colour_is_wanted(STDOUT_FILENO));
	fputs(buffer_string(&text), stdout);
	return diff_is_empty(&diff) ? EXIT_FINE : EXIT_FOUND;
}

const struct command command_diff = {
	.name = "diff",
	.operands = "OLD NEW [--format text|json|markdown] [--group] [--standalone]",
	.least = 2,
	.most = 2,
	.summary = "Show what has changed between two versions",
	.details = "Objects are matched by ID, else by path. The exit status is 1 if they differ.",
	.options = options,
	.run = run,
};
