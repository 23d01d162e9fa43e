#include "amlfs/shell/task.h"

static const struct command_option options[] = {
	{ "name", 0, "NAME", "give the link this name" },
	DRY_RUN_OPTION,
	{ 0 },
};

static int run(const struct invocation *call)
{
	return task_execute(call, &(struct task_plan){ .is_mount_only = true, .path_count = 2 });
}

const struct command command_link = {
	.name = "link",
	.operands = "A B [--name NAME] [--dry-run]",
	.least = 2,
	.most = 2,
	.summary = "Link two interfaces, in a mount",
	.details = "An end is a path or a unique name: of an interface, of an element that has\n"
		   "only one, or of a node, port, subnet or IO system. Prints the link's path.",
	.options = options,
	.run = run,
};
