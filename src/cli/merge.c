#include "amlfs/merge/merge.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/colour.h"
#include "amlfs/base/file.h"
#include "amlfs/control/claim.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/git.h"
#include "amlfs/shell/lfs.h"
#include "amlfs/shell/memory_file.h"
#include "amlfs/shell/versions.h"
#include "amlfs/store/journal.h"

enum {
	OUTPUT,
	OURS,
	THEIRS,
	LABEL,
	PASS_OTHERS
};

static const struct command_option options[] = {
	[OUTPUT] = { "output", 'o', "FILE",
		     "write FILE, which may be OURS, and not standard output" },
	[OURS] = { "ours", 0, NULL, "settle each conflict with our version" },
	[THEIRS] = { "theirs", 0, NULL, "settle each conflict with their version" },
	[LABEL] = { "label", 0, "NAME", "what messages call the project" },
	[PASS_OTHERS] = { "pass-others", 0, NULL, "let git merge files that amlfs cannot read" },
	{ 0 },
};

/* The operands, with the file in place of each Git LFS pointer. */
struct inputs {
	const char *paths[VERSION_LIMIT];
	struct memory_file from_lfs[VERSION_LIMIT];
};

static void inputs_release(struct inputs *inputs)
{
	for (size_t i = 0; i < VERSION_LIMIT; i++)
		memory_file_release(&inputs->from_lfs[i]);
}

/* git gives a merge driver what the repository holds, without running any filter. */
static int find_inputs(struct inputs *inputs, char *const *operands, struct diag *why)
{
	for (size_t i = 0; i < VERSION_LIMIT; i++) {
		SCOPED(buffer) bytes = { 0 };
		struct stat status;

		if (stat(operands[i], &status) == 0 && S_ISREG(status.st_mode) &&
		    !file_read(AT_FDCWD, operands[i], LFS_POINTER_LIMIT, &bytes) &&
		    lfs_is_pointer(&bytes) &&
		    (lfs_smudge(NULL, &bytes, why) ||
		     memory_file_make(&inputs->from_lfs[i], &bytes, why)))
			return -why->code;
		inputs->paths[i] = text_or(inputs->from_lfs[i].path, operands[i]);
	}
	return 0;
}

/* git stores the result as it is. A move into LFS or out of it merges like any other change. */
static bool wants_pointer(const struct invocation *call, const struct inputs *inputs)
{
	bool base = inputs->from_lfs[0].path, ours = inputs->from_lfs[1].path;
	bool theirs = inputs->from_lfs[2].path;

	return text_equal(option_value(call, OUTPUT), call->operands[1]) &&
	       (ours == base ? theirs : ours);
}

static int claim_output(const char *path, struct lock *lock, struct diag *why)
{
	if (claim_project(path, lock, why))
		return diag_fail(why, EBUSY,
				 "cannot write '%s': it is mounted writable; unmount it first",
				 path);
	if (journal_is_waiting(path))
		return diag_fail(
			why, EBUSY,
			"cannot write '%s': its journal holds edits that are not saved; mount it once to replay them, or move away a journal that no longer fits",
			path);
	if (access(path, W_OK) != 0 && errno != ENOENT)
		return diag_errno(why, "cannot write '%s'", path);
	return 0;
}

/* git gives an empty file as the base of one that both sides have added. */
static bool is_nothing(const char *path)
{
	struct stat status;

	return text_equal(path, "/dev/null") ||
	       (stat(path, &status) == 0 && S_ISREG(status.st_mode) && !status.st_size);
}

static int write_result(const char *path, const struct buffer *result, struct diag *why)
{
	SCOPED(rope) content = { 0 };

	rope_borrow(&content, result->data, result->size);
	if (path)
		return file_replace(AT_FDCWD, path, &content, why);

	int err = file_write_all(STDOUT_FILENO, result->data, result->size);

	return err ? diag_fail(why, -err, "cannot write the output: %s", strerror(-err)) : 0;
}

static int report(const struct invocation *call, const struct merge *merge, const char *label)
{
	const char *winner = option_value(call, THEIRS) ? "theirs" : "ours";
	bool is_settled = option_value(call, OURS) || option_value(call, THEIRS);
	FILE *out = option_value(call, OUTPUT) ? stdout : stderr;
	size_t count = merge->conflicts.count;
	SCOPED(buffer) text = { 0 };

	merge_write_conflicts(&text, merge, is_settled ? "settled" : "conflict",
			      colour_is_wanted(fileno(out)));
	fputs(buffer_string(&text), out);
	fflush(out);
	list_each (const char, note, &merge->notes)
		diag_print("%s: note: %s", label, note);
	if (count)
		diag_print("%s: %zu conflict%s; the result has %s there", label, count,
			   count == 1 ? "" : "s", winner);
	return count && !is_settled ? EXIT_FOUND : EXIT_FINE;
}

static int merge_files(const struct invocation *call, const struct inputs *inputs)
{
	static const struct store_options alone = { .standalone = true };
	const char *const *paths = inputs->paths;
	const char *output = option_value(call, OUTPUT);
	const char *label = text_or(option_value(call, LABEL), text_or(output, call->operands[1]));
	SCOPED(versions) versions = { .paths = { is_nothing(paths[0]) ? NULL : paths[0], paths[1],
						 paths[2] } };
	struct tree **trees = versions.trees;
	SCOPED(merge) merge = { 0 };
	struct diag why;

	if (!versions_open(&versions, &alone)) {
		diag_print("%s: not merged: a version cannot be read", label);
		return EXIT_USAGE;
	}
	if (!output && isatty(STDOUT_FILENO) && store_is_container(trees[1]->project->store))
		return usage_error(call->command,
				   "a container is not for a terminal; give -o FILE");
	for (int i = 1; i < call->count; i++)
		if (journal_is_waiting(paths[i]))
			diag_print(
				"warning: the edits in the journal of '%s' are not saved, and so not merged",
				paths[i]);
	if (merge_trees(&merge, trees[0], trees[1], trees[2],
			option_value(call, THEIRS) ? MERGE_THEIRS : MERGE_OURS, &why) ||
	    (wants_pointer(call, inputs) && lfs_clean(&merge.result, &why)) ||
	    write_result(output, &merge.result, &why)) {
		diag_print("%s: not merged: %s", label, why.text);
		return EXIT_USAGE;
	}
	return report(call, &merge, label);
}

static bool are_readable(const char *const *paths)
{
	return (is_nothing(paths[0]) || version_is_readable(paths[0])) &&
	       version_is_readable(paths[1]) && version_is_readable(paths[2]);
}

/* git merges into our file, and fails without a message if it has left conflict markers. */
static int merge_with_git(const struct invocation *call)
{
	char *const *paths = call->operands;
	const char *side = option_value(call, OURS) ? "--ours" : "--no-ours";
	const char *const words[] = { "merge-file", option_value(call, THEIRS) ? "--theirs" : side,
				      "-Lours",	    "-Lbase",
				      "-Ltheirs",   "--",
				      paths[1],	    paths[0],
				      paths[2],	    NULL };
	SCOPED(buffer) printed = { 0 };
	struct diag why;

	if (!git_run(words, &printed, &why))
		return EXIT_FINE;
	if (!*why.text)
		return EXIT_FOUND;
	diag_print("%s: not merged: %s", text_or(option_value(call, LABEL), paths[1]), why.text);
	return EXIT_USAGE;
}

static int run(const struct invocation *call)
{
	const char *output = option_value(call, OUTPUT);
	SCOPED(lock) lock = { .folder = -1 };
	SCOPED(inputs) inputs = { 0 };
	struct diag why;

	if (option_value(call, OURS) && option_value(call, THEIRS))
		return usage_error(call->command, "--ours and --theirs exclude each other");
	if (option_value(call, PASS_OTHERS) && !text_equal(output, call->operands[1]))
		return usage_error(call->command, "--pass-others needs -o OURS");
	if (output && claim_output(output, &lock, &why))
		return fail_with(EXIT_USAGE, &why);
	if (find_inputs(&inputs, call->operands, &why)) {
		diag_print("%s: not merged: %s",
			   text_or(option_value(call, LABEL), call->operands[1]), why.text);
		return EXIT_USAGE;
	}
	if (option_value(call, PASS_OTHERS) && !are_readable(inputs.paths))
		return merge_with_git(call);
	return merge_files(call, &inputs);
}

const struct command command_merge = {
	.name = "merge",
	.operands = "BASE OURS THEIRS [-o FILE] [--ours | --theirs] [--label NAME] [--pass-others]",
	.least = 3,
	.most = 3,
	.summary = "Join two versions that began as one",
	.details = "Conflicts are listed and keep our version; the exit status is then 1.",
	.options = options,
	.run = run,
};
