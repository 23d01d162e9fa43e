#include "amlfs/transform/pack.h"

#include "amlfs/base/filepath.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"

enum {
	ROOT
};

static const struct command_option options[] = { [ROOT] = ROOT_OPTION, { 0 } };

static int pack(struct tree *tree, const char *input, const char *output)
{
	SCOPED(pack_report) report = { 0 };
	struct diag why;

	if (store_is_container(tree->project->store) || !tree->project->root->version) {
		diag_print("%s: %s; expected a CAEX document", input,
			   tree->project->root->version ? "it is a container already"
							: "it is a logic document");
		return EXIT_USAGE;
	}
	if (tree_pack(tree, output, &report, &why))
		return fail_with(EXIT_USAGE, &why);
	print_messages(buffer_string(&report.notes));
	print_messages(buffer_string(&report.missing));
	return report.missing.size ? EXIT_FOUND : EXIT_FINE;
}

static int run(const struct invocation *call)
{
	const char *input = call->operands[0], *output = call->operands[1];

	if (!filepath_has_extension(output, ".amlx"))
		return usage_error(call->command, "'%s' is misnamed: a container ends in '.amlx'",
				   output);

	struct tree *tree =
		input_open(input, &(struct store_options){ .root = option_value(call, ROOT) });
	int status = tree ? pack(tree, input, output) : EXIT_USAGE;

	tree_free(tree);
	return status;
}

const struct command command_pack = {
	.name = "pack",
	.operands = "FILE.aml OUT.amlx [--root DIR]",
	.least = 2,
	.most = 2,
	.summary = "Gather a document and all that it refers to into a container",
	.details =
		"OUT must not exist. If a file is not found, the rest is packed and the exit status is 1.",
	.options = options,
	.run = run,
};
