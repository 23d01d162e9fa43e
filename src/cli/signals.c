#include "amlfs/shell/input.h"
#include "amlfs/shell/task.h"

enum {
	EXCEL,
	APPLY,
	DRY_RUN,
	ROOT
};

static const struct command_option options[] = {
	[EXCEL] = { "excel", 0, NULL, "write the list for a spreadsheet" },
	[APPLY] = { "apply", 0, "TABLE", "read a list back; - is standard input" },
	[DRY_RUN] = DRY_RUN_OPTION,
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

static int apply(const struct invocation *call, const char *path)
{
	struct task_plan plan = { .name = "apply_signals", .root = option_value(call, ROOT) };

	return task_execute_with_table(call, plan, path);
}

static int run(const struct invocation *call)
{
	const char *table = option_value(call, APPLY);

	if (table && option_value(call, EXCEL))
		return usage_error(call->command, "--excel is for writing a list, not for --apply");
	if (table)
		return apply(call, table);
	if (option_value(call, DRY_RUN))
		return usage_error(call->command, "--dry-run needs --apply");
	return task_execute(call, &(struct task_plan){ .root = option_value(call, ROOT) });
}

const struct command command_signals = {
	.name = "signals",
	.operands = "PROJECT|DIR [--excel | --apply TABLE [--dry-run]] [--root DIR]",
	.least = 1,
	.most = 1,
	.summary = "Write the I/O list of a hardware export as CSV, or read it back",
	.details = "--apply renames, creates and links tags, and sets their types and comments.",
	.options = options,
	.run = run,
};
