#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/report/output.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"
#include "amlfs/tree/views.h"

enum {
	STANDALONE,
	FALLBACK,
	PASS_OTHERS,
	ROOT
};

static const struct command_option options[] = {
	[STANDALONE] = { "standalone", 0, NULL, "read nothing but the file given" },
	[FALLBACK] = { "fallback", 0, NULL, "print an unreadable project as it is, and succeed" },
	[PASS_OTHERS] = { "pass-others", 0, NULL, "the same, but do not print the reason" },
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

/* Frees the tree. */
static int dump(const struct invocation *call, struct tree *tree)
{
	const char *path = call->count > 1 ? call->operands[1] : "/";
	struct diag why;

	views_enable_used_by(tree);

	struct entry *top = tree_find(tree, path);
	int err = top ? tree_dump_entry(tree, top, STDOUT_FILENO, &why)
		      : diag_fail(&why, ENOENT, "no such path in the project: '%s'", path);

	input_close(tree);
	return err ? fail_with(EXIT_USAGE, &why) : EXIT_FINE;
}

/* git prints whatever a textconv gives it, even bytes that it would call binary. */
static void describe_binary(struct buffer *bytes)
{
	struct fingerprint print = fingerprint_buffer(bytes, 0);

	buffer_resize(bytes, 0);
	buffer_printf(bytes, "(%" PRIu64 " bytes, hash %016" PRIx64 ")\n", print.size, print.hash);
}

static int print_as_it_is(const char *path)
{
	SCOPED(buffer) bytes = { 0 };
	int err = file_read(AT_FDCWD, path, LIMIT_DOCUMENT_SIZE, &bytes);

	if (!err && memchr(buffer_string(&bytes), '\0', bytes.size))
		describe_binary(&bytes);
	if (!err)
		err = file_write_all(STDOUT_FILENO, bytes.data, bytes.size);
	if (err)
		diag_print("cannot print '%s': %s", path, strerror(-err));
	return err ? EXIT_USAGE : EXIT_FINE;
}

/* git gives up on a whole log if its textconv fails for one revision. */
static int dump_or_fall_back(const struct invocation *call, const struct store_options *wanted)
{
	const char *path = call->operands[0];
	struct tree *tree;
	struct diag why, unreadable;

	if (!input_try_open(path, wanted, &tree, &unreadable))
		return dump(call, tree);
	if (option_value(call, PASS_OTHERS))
		return print_as_it_is(path);
	return dump_unreadable(path, &unreadable, STDOUT_FILENO, &why) ? fail_with(EXIT_USAGE, &why)
								       : EXIT_FINE;
}

static int run(const struct invocation *call)
{
	struct store_options wanted = { .root = option_value(call, ROOT),
					.standalone = option_value(call, STANDALONE) };

	if (option_value(call, FALLBACK) || option_value(call, PASS_OTHERS))
		return dump_or_fall_back(call, &wanted);

	struct tree *tree = input_open(call->operands[0], &wanted);

	return tree ? dump(call, tree) : EXIT_USAGE;
}

const struct command command_dump = {
	.name = "dump",
	.operands = "PROJECT [PATH] [--standalone] [--fallback] [--pass-others] [--root DIR]",
	.least = 1,
	.most = 2,
	.summary = "Print the tree as sorted text",
	.details = "Each line is a path, a tab, and one line of that file or \"-> TARGET\".",
	.options = options,
	.run = run,
};
