#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"
#include "amlfs/transform/pack.h"

static int unpack(struct tree *tree, const char *input, const char *folder)
{
	SCOPED(pack_report) report = { 0 };
	struct diag why;

	if (!store_is_container(tree->project->store)) {
		diag_print("%s: not a container", input);
		return EXIT_USAGE;
	}
	if (tree_unpack(tree, folder, &report, &why))
		return fail_with(EXIT_USAGE, &why);
	print_messages(buffer_string(&report.notes));
	return EXIT_FINE;
}

static int run(const struct invocation *call)
{
	struct tree *tree = input_open(call->operands[0], NULL);
	int status = tree ? unpack(tree, call->operands[0], call->operands[1]) : EXIT_USAGE;

	tree_free(tree);
	return status;
}

const struct command command_unpack = {
	.name = "unpack",
	.operands = "FILE.amlx DIR",
	.least = 2,
	.most = 2,
	.summary = "Write the parts of a container as loose files",
	.details = "DIR and the folders above it are made if they are missing.\n"
		   "If one of the files exists, none is written.",
	.run = run,
};
