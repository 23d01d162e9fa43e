#include "amlfs/report/output.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"

enum {
	ROOT
};

static const struct command_option options[] = { [ROOT] = ROOT_OPTION, { 0 } };

static int run(const struct invocation *call)
{
	struct store_options wanted = { .root = option_value(call, ROOT) };
	struct tree *tree = input_open(call->operands[0], &wanted);
	struct diag why;

	if (!tree)
		return EXIT_USAGE;

	int status = tree_export(tree, call->operands[1], &why) ? fail_with(EXIT_USAGE, &why)
								: EXIT_FINE;

	input_close(tree);
	return status;
}

const struct command command_export = {
	.name = "export",
	.operands = "PROJECT DIR [--root DIR]",
	.least = 2,
	.most = 2,
	.summary = "Write the tree as real files, without FUSE",
	.details = "DIR must be absent or empty.",
	.options = options,
	.run = run,
};
