#include <poll.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "amlfs/base/clock.h"
#include "amlfs/control/mounted.h"
#include "amlfs/fuse/server.h"
#include "amlfs/shell/command.h"

enum {
	POLL_MS = 10,
	PATIENCE_MS = 1000
};

/* What follows `label` on its line of the status, to be freed; or NULL. */
static char *status_line(const char *mountpoint, const char *label)
{
	SCOPED(buffer) status = { 0 };
	struct diag why;
	const char *line = mounted_read(mountpoint, "status", &status, &why)
				   ? NULL
				   : strstr(buffer_string(&status), label);

	return line ? xstrndup(line + strlen(label), strcspn(line + strlen(label), "\n")) : NULL;
}

static pid_t daemon_of(const char *mountpoint)
{
	SCOPED_STRING pid = status_line(mountpoint, "\npid = ");

	return pid ? (pid_t)strtol(pid, NULL, 10) : 0;
}

/* The mount stays, and so do the scratch files that the reply calls discarded. */
static void print_losses(const struct buffer *reply)
{
	SCOPED_STRING lines = xstrdup(buffer_string(reply));

	for (char *rest = lines, *line; (line = strsep(&rest, "\n"));)
		if (text_starts_with(line, NOT_SAVED))
			diag_print("%s", line);
}

static void tell_ways_out(const char *mountpoint)
{
	SCOPED_STRING journal = status_line(mountpoint, "\njournal = ");

	diag_print(
		"'%s' stays mounted, with the edits that are not saved; remove the cause and unmount again",
		mountpoint);
	if (journal)
		diag_print(
			"or end it with 'fusermount3 -u': the next mount replays them from '%s', if the project has not changed by then",
			journal);
	else
		diag_print("or copy what you need out of it, and drop them with 'fusermount3 -u'");
}

/* In another PID namespace, the number may be a stranger's. */
static bool is_amlfs(pid_t pid)
{
	SCOPED_STRING link = xasprintf("/proc/%d/exe", (int)pid);
	SCOPED_STRING program = realpath(link, NULL);

	return pid > 0 && program && strstr(text_after_last(program, '/'), "amlfs");
}

/*
 * A daemon that has ended has no program, even while it is not yet reaped. One that goes on may
 * be serving a copy of the mount in another namespace; a signal ends that, and cuts no save short.
 */
static void wait_for_end(pid_t pid)
{
	struct pollfd ended = { .fd = (int)syscall(SYS_pidfd_open, pid, 0), .events = POLLIN };
	int64_t due = monotonic_ms() + PATIENCE_MS;

	for (bool is_told = false; is_amlfs(pid); poll(&ended, 1, POLL_MS))
		if (!is_told && monotonic_ms() > due)
			is_told = kill(pid, SIGTERM) == 0;
	if (ended.fd >= 0)
		close(ended.fd);
}

static int run(const struct invocation *call)
{
	SCOPED_STRING mountpoint = mounted_find(call->operands[0]);
	SCOPED(buffer) reply = { 0 };
	struct diag why, reason;

	if (!mountpoint || chdir("/"))
		return EXIT_USAGE;

	pid_t daemon = daemon_of(mountpoint);
	int err = mounted_command(mountpoint, "unmount", &reply, &reason);

	if (err && err != -EROFS && err != -ENOTCONN) {
		print_losses(&reply);
		diag_print("%s", reason.text);
		tell_ways_out(mountpoint);
		return EXIT_FOUND;
	}
	if (server_unmount(mountpoint, err == -ENOTCONN, &why)) {
		print_losses(&reply);
		return fail_with(EXIT_FOUND, &why);
	}
	wait_for_end(daemon);
	print_messages(buffer_string(&reply));
	if (err == -ENOTCONN)
		diag_print(
			"%s, and has been cleared; the next mount tells whether it has left edits in a journal",
			reason.text);
	return err == -ENOTCONN || mounted_reply_lacks(&reply) ? EXIT_FOUND : EXIT_FINE;
}

const struct command command_unmount = {
	.name = "unmount",
	.operands = "[DIR]",
	.most = 1,
	.summary = "Save, unmount and wait; fail if anything was not saved",
	.details = "DIR defaults to the mount that holds the working directory.",
	.run = run,
};
