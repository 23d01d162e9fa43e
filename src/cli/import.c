#include <fcntl.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/interrupt.h"
#include "amlfs/base/limits.h"
#include "amlfs/shell/input.h"
#include "amlfs/shell/task.h"
#include "amlfs/transform/pack.h"

enum {
	UPDATE,
	STANDARD,
	DRY_RUN,
	ROOT,
	SOURCE_ROOT
};

static const struct command_option options[] = {
	[UPDATE] = { "update", 0, NULL, "replace classes that differ, and update their instances" },
	[STANDARD] = { "standard", 0, NULL, "add the standard classes that are used; no SOURCE" },
	[DRY_RUN] = DRY_RUN_OPTION,
	[ROOT] = ROOT_OPTION,
	[SOURCE_ROOT] = { "source-root", 0, "DIR", "the same for SOURCE" },
	{ 0 },
};

static int read_container(const char *path, struct buffer *out, struct diag *why)
{
	int err = file_read(AT_FDCWD, path, LIMIT_DOCUMENT_SIZE, out);

	return err ? diag_fail(why, -err, "cannot read '%s': %s", path, strerror(-err)) : 0;
}

/* What packing reports is about the whole source. The import tells what concerns its classes. */
static int pack(struct tree *tree, struct buffer *out, struct diag *why)
{
	const char *temporary = getenv("TMPDIR");
	SCOPED_STRING folder =
		xasprintf("%s/amlfs-XXXXXX", text_is_empty(temporary) ? "/tmp" : temporary);
	SCOPED(pack_report) report = { 0 };

	if (!mkdtemp(folder))
		return diag_errno(why, "cannot create '%s'", folder);
	interrupt_defer();

	SCOPED_STRING path = xasprintf("%s/source.amlx", folder);
	int err = tree_pack(tree, path, &report, why);

	if (!err)
		err = read_container(path, out, why);
	unlink(path);
	rmdir(folder);
	interrupt_resume();
	return err;
}

/* Put the source, with its files, into `out` as a container. Returns the exit status. */
static int read_source(const char *path, const char *root, struct buffer *out)
{
	struct tree *tree = input_open(path, &(struct store_options){ .root = root });
	struct diag why;
	int err;

	if (!tree)
		return EXIT_USAGE;
	list_each (const struct document, document, &tree->project->loaded)
		if (document->error)
			diag_print("warning: %s; no class is taken from it", document->error);
	if (!tree->project->root->version)
		err = diag_fail(&why, EINVAL, "%s: not a CAEX document", path);
	else if (store_is_container(tree->project->store))
		err = read_container(path, out, &why);
	else
		err = pack(tree, out, &why);
	tree_free(tree);
	return err ? fail_with(EXIT_USAGE, &why) : EXIT_FINE;
}

static int run(const struct invocation *call)
{
	bool is_standard = option_value(call, STANDARD);
	SCOPED(buffer) source = { 0 };

	if (is_standard && option_value(call, UPDATE))
		return usage_error(call->command,
				   "--standard replaces no class; leave out --update");
	if (!is_standard && call->count < 2)
		return usage_error(call->command, "expected SOURCE or --standard");
	if (!is_standard &&
	    read_source(call->operands[1], option_value(call, SOURCE_ROOT), &source))
		return EXIT_USAGE;
	return task_execute(
		call, &(struct task_plan){ .root = option_value(call, ROOT), .input = &source });
}

const struct command command_import = {
	.name = "import",
	.operands = "PROJECT|DIR [SOURCE] [CLASS|LIBRARY...] [OPTION...]",
	.least = 1,
	.most = ANY_NUMBER,
	.summary = "Bring classes from another file, with all that they need",
	.details =
		"With no CLASS or LIBRARY, all are brought. If a class is there and differs, the\n"
		"differences are listed, nothing changes, and the exit status is 1.",
	.options = options,
	.run = run,
};
