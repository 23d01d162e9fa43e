#include "amlfs/shell/input.h"
#include "amlfs/shell/task.h"

enum {
	COLUMNS,
	CLEAR,
	FORCE,
	DRY_RUN,
	ROOT
};

static const struct command_option options[] = {
	[COLUMNS] = { "columns", 0, "A,B", "set only these columns, and pass over the others" },
	[CLEAR] = { "clear", 0, NULL, "let an empty cell remove the value" },
	[FORCE] = { "force", 0, NULL, "overwrite IDREFs, and take cells that look damaged" },
	[DRY_RUN] = DRY_RUN_OPTION,
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

static int run(const struct invocation *call)
{
	return task_execute_with_table(call, (struct task_plan){ .root = option_value(call, ROOT) },
				       call->operands[1]);
}

const struct command command_set = {
	.name = "set",
	.operands = "PROJECT|DIR TABLE [OPTION...]",
	.least = 2,
	.most = 2,
	.summary = "Set values and keys from a table: all of them, or none",
	.details = "TABLE is a CSV file, or - for standard input. A column 'path', 'id' or 'name'\n"
		   "names the object of each row. amlfs-set(1) describes the other columns.",
	.options = options,
	.run = run,
};
