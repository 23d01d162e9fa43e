#include "amlfs/classes/source.h"
#include "amlfs/classes/supply.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/new_file.h"
#include "amlfs/store/opc.h"
#include "amlfs/transform/logic.h"
#include "amlfs/tree/stamp.h"

enum {
	CAEX,
	STANDARD,
	LOGIC
};

static const struct command_option options[] = {
	[CAEX] = { "caex", 0, "VERSION", "2.15 or 3.0; the default is 3.0" },
	[STANDARD] = { "standard", 0, NULL, "start with the base libraries of AutomationML" },
	[LOGIC] = { "logic", 0, "FORMAT", "write a logic document: aml or plcopen" },
	{ 0 },
};

static int add_base_libraries(struct buffer *content, struct diag *why)
{
	struct tree *tree;

	if (source_open(content->data, content->size, &tree, why))
		return -why->code;
	supply_base_libraries(tree->project);
	buffer_resize(content, 0);

	int err = project_read_part(tree->project, tree->project->root->part, content, why);

	tree_free(tree);
	return err;
}

static int run(const struct invocation *call)
{
	const char *version = text_or(option_value(call, CAEX), "3.0"), *path = call->operands[0];
	const char *name = text_after_last(path, '/');
	const char *logic = option_value(call, LOGIC);
	SCOPED(buffer) content = { 0 };
	struct diag why;

	if (!text_equal(version, "2.15") && !text_equal(version, "3.0"))
		return usage_error(call->command,
				   "unknown CAEX version '%s'; there are 2.15 and 3.0", version);
	if (logic && !text_equal(logic, "aml") && !text_equal(logic, "plcopen"))
		return usage_error(call->command,
				   "unknown logic format '%s'; there are aml and plcopen", logic);
	if (logic && (option_value(call, CAEX) || option_value(call, STANDARD)))
		return usage_error(call->command,
				   "--logic goes with neither --caex nor --standard");
	if (opc_is_container_name(name))
		return usage_error(call->command,
				   "'%s' names a container, but a new project is a plain .aml file",
				   name);
	if (xml_check_text(name, strlen(name), false, &why))
		return usage_error(call->command, "the file's name goes into its header: %s",
				   why.text);
	if (text_equal(logic, "aml"))
		logic_write_aml(&content, "");
	else if (logic)
		logic_write_plcopen(&content, name, "");
	else
		stamp_new_document(&content, name, *version == '2' ? CAEX_2 : CAEX_3);
	if (option_value(call, STANDARD) && add_base_libraries(&content, &why))
		return fail_with(EXIT_USAGE, &why);
	return new_file_write(path, &content, &why) ? fail_with(EXIT_USAGE, &why) : EXIT_FINE;
}

const struct command command_new = {
	.name = "new",
	.operands = "FILE [--caex 2.15|3.0] [--standard] [--logic aml|plcopen]",
	.least = 1,
	.most = 1,
	.summary = "Start an empty project or logic document",
	.details = "FILE must not exist.",
	.options = options,
	.run = run,
};
