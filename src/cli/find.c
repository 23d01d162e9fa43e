#include <string.h>
#include <sys/stat.h>

#include "amlfs/shell/input.h"
#include "amlfs/shell/task.h"

enum {
	NAME,
	KIND,
	ROLE,
	CLASS,
	WHERE,
	LACKS,
	UNLINKED,
	GREP,
	EFFECTIVE,
	COLUMNS,
	EXCEL,
	FORMAT,
	NULL_ENDS,
	ROOT,
	PREFIX /* only in the task: DIR as it was typed */
};

static const struct command_option options[] = {
	[NAME] = { "name", 0, "GLOB", "its name matches GLOB" },
	[KIND] = { "kind", 0, "KIND",
		   "hierarchy, element, attribute, interface, link, library or class" },
	[ROLE] = { "role", 0, "ROLE", "it has this role, or one derived from it" },
	[CLASS] = { "class", 0, "CLASS", "it has this class, or one derived from it" },
	[WHERE] = { "where", 0, "TEST", "a comparison holds, such as 'Speed>1500'" },
	[LACKS] = { "lacks", 0, "ATTRIBUTE", "this attribute is missing or empty" },
	[UNLINKED] = { "unlinked", 0, NULL, "no link ends on it" },
	[GREP] = { "grep", 0, "REGEX", "a line that grep -r would read matches" },
	[EFFECTIVE] = { "effective", 0, NULL, "count inherited members and defaults too" },
	[COLUMNS] = { "columns", 0, "A,B", "print CSV with the path and these columns" },
	[EXCEL] = { "excel", 0, NULL, "print CSV for a spreadsheet" },
	[FORMAT] = FORMAT_OPTION,
	[NULL_ENDS] = { "null", '0', NULL, "end each path with a NUL, for xargs -0" },
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

static int run(const struct invocation *call)
{
	struct command_option task_options[PREFIX + 2] = { [PREFIX] = { "prefix", 0, "DIR", "" } };
	struct command command = *call->command;
	struct invocation extended = *call;
	struct stat status;

	if (!option_is_format(call, FORMAT))
		return EXIT_USAGE;
	memcpy(task_options, options, PREFIX * sizeof(*options));
	command.options = task_options;
	extended.command = &command;
	if (stat(call->operands[0], &status) == 0 && S_ISDIR(status.st_mode))
		extended.options[PREFIX] = (struct list){ (void **)call->operands, 1, 1 };
	return task_execute(&extended, &(struct task_plan){ .root = option_value(call, ROOT),
							    .path_count = 1 });
}

const struct command command_find = {
	.name = "find",
	.operands = "PROJECT|DIR [PATH] [FILTER...] [--columns A,B] [OPTION...]",
	.least = 1,
	.most = 2,
	.summary = "List the objects that pass filters, as paths or as a table",
	.details = "Prints a path for each object at or below PATH that passes every filter, and\n"
		   "exits with 1 if there is none. A column is a path from the object or a key,\n"
		   "such as Speed, Speed/unit, class, ^Device/name or peer/../name.",
	.options = options,
	.run = run,
};
