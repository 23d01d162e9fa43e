#include "amlfs/shell/task.h"

enum {
	BEFORE,
	AFTER,
	DRY_RUN
};

static const struct command_option options[] = {
	[BEFORE] = { "before", 0, "OTHER", "put it just before this sibling" },
	[AFTER] = { "after", 0, "OTHER", "put it just after this sibling" },
	[DRY_RUN] = DRY_RUN_OPTION,
	{ 0 },
};

static int run(const struct invocation *call)
{
	if (!option_value(call, BEFORE) == !option_value(call, AFTER))
		return usage_error(call->command, "expected either --before or --after");
	return task_execute(call,
			    &(struct task_plan){ .is_mount_only = true,
						 .path_count = 1,
						 .path_options = 1U << BEFORE | 1U << AFTER });
}

const struct command command_reorder = {
	.name = "reorder",
	.operands = "ENTRY --before OTHER | --after OTHER [--dry-run]",
	.least = 1,
	.most = 1,
	.summary = "Change an object's place among its siblings, in a mount",
	.details = "Both must be of one kind, such as two elements. 'ls -U' shows the order.",
	.options = options,
	.run = run,
};
