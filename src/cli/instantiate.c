#include <errno.h>
#include <unistd.h>

#include "amlfs/base/text.h"
#include "amlfs/classes/update.h"
#include "amlfs/control/mounted.h"
#include "amlfs/shell/input.h"
#include "amlfs/shell/task.h"

enum {
	UPDATE,
	FROM,
	PRUNE,
	DRY_RUN,
	ROOT
};

static const struct command_option options[] = {
	[UPDATE] = { "update", 0, NULL, "bring instances up to date with their classes" },
	[FROM] = { "from", 0, "OLD-PROJECT", "follow what has changed in the classes since then" },
	[PRUNE] = { "prune", 0, NULL, "remove the members that the class does not have" },
	[DRY_RUN] = DRY_RUN_OPTION,
	[ROOT] = ROOT_OPTION,
	{ 0 },
};

static int make_instance(const struct invocation *call)
{
	if (access(call->operands[0], F_OK) != 0 && errno == ENOENT)
		return usage_error(
			call->command,
			"no such class directory: '%s'; expected a path such as mnt/@system-units/LIBRARY/NAME.class",
			call->operands[0]);

	SCOPED_STRING mountpoint = mounted_find(call->operands[0]);
	SCOPED_STRING class = mounted_real_path(call->operands[0]);
	SCOPED_STRING instance = mounted_real_path(call->operands[1]);
	SCOPED_STRING other = instance ? mounted_holder(instance) : NULL;
	SCOPED(buffer) reply = { 0 };
	struct diag why;

	if (!mountpoint)
		return EXIT_USAGE;
	if (!class || !instance || !text_equal(mountpoint, other))
		return usage_error(call->command,
				   "no place for a directory in the class's mount: '%s'",
				   call->operands[1]);

	size_t top = strlen(mountpoint);

	if (strpbrk(instance + top, "\t\r\n"))
		return usage_error(call->command,
				   "a control character in a name is written as %%XX");

	SCOPED_STRING command = xasprintf("instantiate\t%s\t%s", class + top, instance + top);

	return mounted_command(mountpoint, command, &reply, &why) ? fail_with(EXIT_FOUND, &why)
								  : EXIT_FINE;
}

/* False after a message. */
static bool describe_old_project(const char *path, struct buffer *out)
{
	struct tree *old = input_open(path, NULL);
	bool is_caex = old && old->project->root->version;

	if (is_caex)
		update_describe_classes(out, old->project);
	else if (old)
		diag_print("%s: expected a CAEX project after --from", path);
	tree_free(old);
	return is_caex;
}

static int update(const struct invocation *call)
{
	char here[] = ".";
	char *operands[] = { call->count ? call->operands[0] : here, NULL };
	struct invocation placed = *call;
	SCOPED(buffer) old = { 0 };

	if (call->count > 1)
		return usage_error(call->command, "expected one PROJECT or DIR with --update");
	if (option_value(call, FROM) && !describe_old_project(option_value(call, FROM), &old))
		return EXIT_USAGE;
	placed.operands = operands;
	placed.count = 1;
	return task_execute(&placed, &(struct task_plan){ .name = "update_instances",
							  .root = option_value(call, ROOT),
							  .input = &old });
}

static int run(const struct invocation *call)
{
	if (option_value(call, UPDATE))
		return update(call);
	for (int option = FROM; option <= ROOT; option++)
		if (option_value(call, option))
			return usage_error(call->command, "--%s needs --update",
					   options[option].name);
	if (call->count < 2)
		return usage_error(call->command, "too few arguments");
	return make_instance(call);
}

const struct command command_instantiate = {
	.name = "instantiate",
	.operands = "CLASS-DIR NEW-DIR | --update [PROJECT|DIR] [OPTION...]",
	.least = 0,
	.most = 2,
	.summary = "Make an element from a system unit class, or update instances",
	.details =
		"A new element, in a mount, gets all that its class has and inherits, with fresh IDs.\n"
		"An update keeps IDs, links and your values: see amlfs-instantiate(1).",
	.options = options,
	.run = run,
};
