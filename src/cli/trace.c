#include "amlfs/shell/input.h"
#include "amlfs/shell/task.h"

enum {
	HOPS,
	ROOT
};

static const struct command_option options[] = {
	[HOPS] = { "hops", 0, "N", "take at most N steps; without TO, the default is 1" },
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

static int run(const struct invocation *call)
{
	return task_execute(
		call, &(struct task_plan){ .root = option_value(call, ROOT), .path_count = 2 });
}

const struct command command_trace = {
	.name = "trace",
	.operands = "PROJECT|DIR FROM [TO] [--hops N] [--root DIR]",
	.least = 2,
	.most = 3,
	.summary = "Show how one object is connected to another",
	.details = "Prints the shortest chain of links, mirrors and IDREF values, a step a line,\n"
		   "and exits with 1 if there is none. Without TO, it lists what is near FROM.\n"
		   "FROM and TO are paths in the tree, such as Plant/Line1/Pump.",
	.options = options,
	.run = run,
};
