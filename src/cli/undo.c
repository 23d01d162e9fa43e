#include "amlfs/control/mounted.h"
#include "amlfs/shell/command.h"

static int run(const struct invocation *call)
{
	SCOPED_STRING mountpoint = mounted_find(call->operands[0]);
	SCOPED(buffer) reply = { 0 };
	struct diag why;

	if (!mountpoint)
		return EXIT_USAGE;
	return mounted_command(mountpoint, "undo", &reply, &why) ? fail_with(EXIT_FOUND, &why)
								 : EXIT_FINE;
}

const struct command command_undo = {
	.name = "undo",
	.operands = "[DIR]",
	.most = 1,
	.summary = "Take back all that the last editing process did",
	.details =
		"Run it again to go further back. DIR defaults to the mount that holds the\nworking directory.",
	.run = run,
};
