#include <errno.h>
#include <unistd.h>

#include "amlfs/base/text.h"
#include "amlfs/control/mounted.h"
#include "amlfs/shell/command.h"

static int run(const struct invocation *call)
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

const struct command command_instantiate = {
	.name = "instantiate",
	.operands = "CLASS-DIR NEW-DIR",
	.least = 2,
	.most = 2,
	.summary = "Make an element from a system unit class, in a mount",
	.details = "It gets a copy of all that the class has and inherits, with fresh IDs.",
	.run = run,
};
