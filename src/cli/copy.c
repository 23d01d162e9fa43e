#include "amlfs/shell/task.h"

static const struct command_option options[] = {
	{ "links", 0, NULL, "join the copy to what the original shares, such as a subnet" },
	{ "follow", 0, NULL, "also copy what belongs to it: tags, OPC UA items, symbols" },
	{ "replace", 0, "OLD=NEW", "rewrite names and values in the copies; may be repeated" },
	{ "address-offset", 0, "BYTES", "move the I/O addresses in the copies" },
	DRY_RUN_OPTION,
	{ 0 },
};

static int run(const struct invocation *call)
{
	return task_execute(call, &(struct task_plan){ .is_mount_only = true, .path_count = 2 });
}

const struct command command_copy = {
	.name = "copy",
	.operands = "SOURCE NEW [OPTION...]",
	.least = 2,
	.most = 2,
	.summary = "Copy an object as one edit, in a mount",
	.details = "Without options it gives what 'cp -r' gives. NEW must not exist yet.",
	.options = options,
	.run = run,
};
