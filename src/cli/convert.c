#include "amlfs/transform/convert.h"
#include "amlfs/base/filepath.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/save_as.h"
#include "amlfs/control/claim.h"
#include "amlfs/control/sharer.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"
#include "amlfs/shell/new_file.h"
#include "amlfs/store/journal.h"
#include "amlfs/store/opc.h"
#include "amlfs/transform/logic.h"

enum {
	CAEX,
	MODEL,
	LOGIC,
	OUTPUT,
	LOSSY,
	ROOT
};

static const struct command_option options[] = {
	[CAEX] = { "caex", 0, "VERSION", "2.15 or 3.0" },
	[MODEL] = { "model", 0, "NAME", "the logic model to convert" },
	[LOGIC] = { "logic", 0, "KIND", "gantt, network, timing or sfc" },
	[OUTPUT] = { "output", 'o', "OUT",
		     "a new file, or FILE itself to change its CAEX in place" },
	[LOSSY] = { "lossy", 0, NULL, "drop what the result cannot hold, and list it" },
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

struct job {
	const char *input, *output;
	enum caex_version version;
	bool is_lossy, is_in_place;
};

static char *real_folder(const char *path)
{
	SCOPED_STRING folder = filepath_folder(path);

	return realpath(folder, NULL);
}

static void warn_if_moved(const struct job *job, struct project *project)
{
	SCOPED_STRING from = real_folder(store_path(project->store));
	SCOPED_STRING to = real_folder(job->output);
	SCOPED(list) uris = { 0 };

	if (job->is_in_place || store_is_container(project->store) ||
	    store_home(project->store) < 0 || text_equal(from, to))
		return;
	index_uri_attributes(project, &uris);
	if (uris.count || caex_child(project->root->xml->root, CAEX_EXTERNAL_REFERENCE))
		diag_print(
			"warning: '%s' is in another folder, and its references to files are unchanged",
			job->output);
}

/* The journal's edits would no longer fit the file. */
static int save_in_place(const struct job *job, struct store *store,
			 const struct snapshot *snapshot, struct diag *why)
{
	if (journal_is_waiting(job->input))
		return diag_fail(
			why, EBUSY,
			"%s: not converted while its journal is waiting; mount it once first, or move away a journal that no longer fits",
			job->input);
	return store_save(store, snapshot->contents, snapshot->count, why);
}

static void print_all(const char *label, const struct list *lines)
{
	list_each (const char, line, lines)
		diag_print("%s: %s", label, line);
}

static int convert(const struct job *job, struct tree *tree)
{
	SCOPED(converted) result = { 0 };
	struct project *project = tree->project;
	struct diag why;

	if (tree_convert(tree, job->version, &result, &why))
		return fail_with(EXIT_USAGE, &why);
	if (result.losses.count && !job->is_lossy) {
		print_all("cannot keep", &result.losses);
		diag_print("nothing is written; --lossy drops what CAEX %s cannot hold",
			   caex_version_name(job->version));
		return EXIT_FOUND;
	}
	if (job->is_in_place ? save_in_place(job, project->store, &result.snapshot, &why)
			     : project_save_as(project, &result.snapshot, job->output, &why))
		return fail_with(EXIT_USAGE, &why);
	print_all("dropped", &result.losses);
	print_all("warning", &result.warnings);
	warn_if_moved(job, project);
	return EXIT_FINE;
}

static int open_and_convert(const struct invocation *call, const struct job *job)
{
	struct store_options wanted = { .root = option_value(call, ROOT) };
	struct tree *tree = input_open(job->input, &wanted);

	if (!tree)
		return EXIT_USAGE;

	bool is_container = store_is_container(tree->project->store);
	bool is_misnamed = is_container ? filepath_has_extension(job->output, ".aml")
					: opc_is_container_name(job->output);
	int status =
		!job->is_in_place && is_misnamed
			? usage_error(call->command,
				      "'%s' is misnamed: the result is a %s, like the input",
				      job->output, is_container ? "container" : "plain document")
			: convert(job, tree);

	tree_free(tree);
	return status;
}

/* Returns false after a message. */
static bool claim_input(const char *input, const char *real, struct lock *lock)
{
	struct diag why;

	if (claim_project(input, lock, &why)) {
		diag_print("%s: cannot be converted in place while it is mounted or in use", input);
		return false;
	}

	SCOPED_STRING sharer = sharer_of(real);

	if (sharer)
		diag_print("%s: cannot be converted in place while it is mounted as a part of '%s'",
			   input, sharer);
	return !sharer;
}

static int refine(const struct invocation *call, struct tree *tree)
{
	const char *kind = option_value(call, LOGIC);
	SCOPED(refined) result = { 0 };
	struct diag why;

	if (logic_refine(tree, option_value(call, MODEL), kind, &result, &why))
		return fail_with(EXIT_USAGE, &why);
	if (result.losses.count && !option_value(call, LOSSY)) {
		print_all("cannot keep", &result.losses);
		diag_print("nothing is written; --lossy drops what the kind %s cannot hold", kind);
		return EXIT_FOUND;
	}
	if (new_file_write(option_value(call, OUTPUT), &result.content, &why))
		return fail_with(EXIT_USAGE, &why);
	print_all("dropped", &result.losses);
	print_all("warning", &result.warnings);
	return EXIT_FINE;
}

static int run_for_logic(const struct invocation *call)
{
	const char *output = option_value(call, OUTPUT);
	struct store_options wanted = { .root = option_value(call, ROOT) };

	if (option_value(call, CAEX))
		return usage_error(call->command, "--caex goes with neither --model nor --logic");
	if (!logic_is_sequence_kind(option_value(call, LOGIC)))
		return usage_error(call->command, "expected --logic gantt, network, timing or sfc");
	if (!option_value(call, MODEL))
		return usage_error(call->command, "expected --model and the name of a model");
	if (text_is_empty(output) || text_equal(output, "-") || opc_is_container_name(output))
		return usage_error(call->command, "expected -o and the XML file to write");

	struct tree *tree = input_open(call->operands[0], &wanted);

	if (!tree)
		return EXIT_USAGE;

	int status = refine(call, tree);

	tree_free(tree);
	return status;
}

static int run(const struct invocation *call)
{
	const char *version = option_value(call, CAEX);
	struct job job = { .input = call->operands[0],
			   .output = option_value(call, OUTPUT),
			   .is_lossy = option_value(call, LOSSY) };
	SCOPED(lock) lock = { .folder = -1 };
	struct stat status;

	if (option_value(call, MODEL) || option_value(call, LOGIC))
		return run_for_logic(call);
	if (!text_equal(version, "2.15") && !text_equal(version, "3.0"))
		return usage_error(call->command, "expected --caex 2.15 or --caex 3.0");
	if (text_is_empty(job.output) || text_equal(job.output, "-"))
		return usage_error(call->command, "expected -o and the file to write");

	SCOPED_STRING real_input = realpath(job.input, NULL);
	SCOPED_STRING real_output = realpath(job.output, NULL);

	job.version = *version == '2' ? CAEX_2 : CAEX_3;
	job.is_in_place = real_input && text_equal(real_input, real_output);
	if (!job.is_in_place && lstat(job.output, &status) == 0) {
		diag_print("cannot create '%s': %s", job.output, strerror(EEXIST));
		return EXIT_USAGE;
	}
	if (job.is_in_place && !claim_input(job.input, real_input, &lock))
		return EXIT_USAGE;
	return open_and_convert(call, &job);
}

const struct command command_convert = {
	.name = "convert",
	.operands =
		"FILE [--caex 2.15|3.0] [--model NAME --logic gantt|network|timing|sfc] -o OUT [--lossy] [--root DIR]",
	.least = 1,
	.most = 1,
	.summary = "Convert to another version of CAEX, or to another kind of logic",
	.details =
		"If the result cannot hold something, it is listed, nothing is written, and the exit\nstatus is 1.",
	.options = options,
	.run = run,
};
