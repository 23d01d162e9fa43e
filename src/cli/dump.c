#include <unistd.h>

#include "amlfs/report/output.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"

enum {
	STANDALONE,
	FALLBACK,
	ROOT
};

static const struct command_option options[] = {
	[STANDALONE] = { "standalone", 0, NULL, "read nothing but the file given" },
	[FALLBACK] = { "fallback", 0, NULL, "print an unreadable project as it is, and succeed" },
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

/* git gives up on a whole log if its textconv fails for one revision. */
static int dump_or_fall_back(const char *path, const struct store_options *wanted)
{
	struct tree *tree;
	struct diag why, unreadable;
	int err = tree_open(path, wanted, &tree, &unreadable)
			  ? dump_unreadable(path, &unreadable, STDOUT_FILENO, &why)
			  : tree_dump(tree, STDOUT_FILENO, &why);

	tree_free(tree);
	return err ? fail_with(EXIT_USAGE, &why) : EXIT_FINE;
}

static int run(const struct invocation *call)
{
	struct store_options wanted = { .root = option_value(call, ROOT),
					.standalone = option_value(call, STANDALONE) };

	if (option_value(call, FALLBACK))
		return dump_or_fall_back(call->operands[0], &wanted);

	struct tree *tree = input_open(call->operands[0], &wanted);
	struct diag why;

	if (!tree)
		return EXIT_USAGE;

	int status = tree_dump(tree, STDOUT_FILENO, &why) ? fail_with(EXIT_USAGE, &why) : EXIT_FINE;

	tree_free(tree);
	return status;
}

const struct command command_dump = {
	.name = "dump",
	.operands = "PROJECT [--standalone] [--fallback] [--root DIR]",
	.least = 1,
	.most = 1,
	.summary = "Print the tree as sorted text",
	.details = "Each line is a path, a tab, and one line of that file or \"-> TARGET\".",
	.options = options,
	.run = run,
};
