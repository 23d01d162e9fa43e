#include "amlfs/control/mounted.h"
#include "amlfs/shell/command.h"

static int run(const struct invocation *call)
{
	SCOPED_STRING mountpoint = mounted_find(call->operands[0]);
	SCOPED(buffer) reply = { 0 };
	struct diag why;

	if (!mountpoint)
		return EXIT_USAGE;

	int err = mounted_command(mountpoint, "sync", &reply, &why);

	print_messages(buffer_string(&reply));
	if (err && err != -EROFS)
		return fail_with(EXIT_FOUND, &why);
	return mounted_reply_lacks(&reply) ? EXIT_FOUND : EXIT_FINE;
}

const struct command command_sync = {
	.name = "sync",
	.operands = "[DIR]",
	.most = 1,
	.summary = "Save now; fail if anything is not saved",
	.details = "DIR defaults to the mount that holds the working directory.",
	.run = run,
};
