#include <sys/wait.h>
#include <unistd.h>

#include "amlfs/control/claim.h"
#include "amlfs/control/daemon.h"
#include "amlfs/fuse/server.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"

enum {
	ROOT,
	STAMP
};
/* As a shell reports them. */
enum {
	EXIT_CANNOT_RUN = 126,
	EXIT_NOT_FOUND = 127,
	EXIT_BY_SIGNAL = 128
};

static const struct command_option options[] = {
	[ROOT] = ROOT_OPTION, [STAMP] = STAMP_OPTION, { 0 }
};

/* A program given by its path is found from where the user stands, not from the mount. */
static _Noreturn void execute(char **words, const char *mountpoint, const sigset_t *blocked)
{
	SCOPED_STRING origin = getcwd(NULL, 0);
	SCOPED_STRING program = origin && strchr(words[0], '/') && *words[0] != '/'
					? xasprintf("%s/%s", origin, words[0])
					: xstrdup(words[0]);

	signal(SIGPIPE, SIG_DFL);
	signal(SIGXFSZ, SIG_DFL);
	sigprocmask(SIG_UNBLOCK, blocked, NULL);
	setenv("OLDPWD", text_or(origin, "/"), 1);
	setenv("PWD", mountpoint, 1);
	if (chdir(mountpoint) == 0)
		execvp(program, words);

	int code = errno;

	diag_print("cannot run '%s': %s", words[0], strerror(code));
	_exit(code == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

/* Serve until the command ends, and return its status as a shell would. */
static int serve_command(struct server *server, pid_t child, const sigset_t *signals)
{
	int status = 0, interruption = 0;

	for (pid_t ended = 0; ended == 0;) {
		int received = server_serve(server, signals);

		if (received && received != SIGCHLD) {
			interruption = received;
			kill(child, received);
		}
		ended = waitpid(child, &status, received ? WNOHANG : 0);
	}
	server_serve_waiting(server);
	if (interruption || WIFSIGNALED(status))
		return EXIT_BY_SIGNAL + (interruption ? interruption : WTERMSIG(status));
	return WEXITSTATUS(status);
}

static int run_mounted(struct session *session, const char *mountpoint, char **words,
		       sigset_t *signals)
{
	struct server *server;
	struct diag why;

	sigaddset(signals, SIGCHLD);
	signal(SIGCHLD, SIG_DFL);
	sigprocmask(SIG_BLOCK, signals, NULL);
	if (server_mount(session, mountpoint, &(struct list){ 0 }, &server, &why))
		return fail_with(EXIT_USAGE, &why);

	pid_t child = fork();

	if (child == 0)
		execute(words, mountpoint, signals);
	if (child < 0)
		diag_print("cannot start a process: %s", strerror(errno));

	int status = child < 0 ? EXIT_USAGE : serve_command(server, child, signals);

	server_free(server);
	return status;
}

static void name_scratch_files(struct session *session)
{
	SCOPED(buffer) lines = { 0 };

	session_report_scratch(session, &lines);
	print_messages(buffer_string(&lines));
}

/* The mount is gone, so `amlfs why` can no longer tell. Returns whether one came too late. */
static bool name_refusals(const struct session *session)
{
	SCOPED(buffer) lines = { 0 };
	bool has_late = session_report_refusals(session, &lines);

	print_messages(buffer_string(&lines));
	return has_late;
}

static int finish(struct session *session, int status)
{
	SCOPED(buffer) unfinished = { 0 };
	bool has_late_refusal = name_refusals(session);
	struct diag why;

	if (status != EXIT_FINE)
		return status;
	session_report_drafts(session, &unfinished);
	print_messages(buffer_string(&unfinished));
	if (has_late_refusal || unfinished.size) {
		diag_print("nothing has been saved");
		return EXIT_FOUND;
	}
	name_scratch_files(session);
	if (session_finish(session, &why))
		return fail_with(EXIT_FOUND, &why);
	session_report_drafts(session, &unfinished);
	print_messages(buffer_string(&unfinished));
	return unfinished.size ? EXIT_FOUND : EXIT_FINE;
}

/* Those of an earlier mount must stay in their journal, and the command's must not join them. */
static bool has_earlier_edits(const struct session *session)
{
	SCOPED(buffer) lines = { 0 };

	session_report_unsaved(session, &lines);
	print_messages(buffer_string(&lines));
	if (lines.size)
		diag_print("the command is not run until they can be saved");
	return lines.size;
}

static int run_in(const struct invocation *call, const char *mountpoint, struct lock *lock,
		  sigset_t *signals)
{
	struct session_options wanted = { .mountpoint = mountpoint,
					  .lock = lock,
					  .root = option_value(call, ROOT),
					  .stamp = option_value(call, STAMP),
					  .save = SAVE_AT_END };
	struct session *session;
	struct diag why;

	if (session_open(call->operands[0], &wanted, &session, &why))
		return fail_with(EXIT_USAGE, &why);
	print_messages(session_notices(session));

	int status = has_earlier_edits(session)
			     ? EXIT_FOUND
			     : finish(session, run_mounted(session, mountpoint, call->operands + 1,
							   signals));

	session_free(session);
	return status;
}

static int run(const struct invocation *call)
{
	const char *temporary = getenv("TMPDIR");
	SCOPED_STRING folder = realpath(text_is_empty(temporary) ? "/tmp" : temporary, NULL);
	SCOPED_STRING mountpoint = xasprintf("%s/amlfs-run.XXXXXX", text_or(folder, "/tmp"));
	SCOPED(lock) lock = { .folder = -1 };
	struct diag why;
	sigset_t signals;

	if (claim_project(call->operands[0], &lock, &why))
		return fail_with(EXIT_USAGE, &why);
	daemon_block_signals(&signals);
	if (server_check_machine(&why) ||
	    (!mkdtemp(mountpoint) && diag_errno(&why, "cannot make '%s'", mountpoint)))
		return fail_with(EXIT_USAGE, &why);

	int status = run_in(call, mountpoint, &lock, &signals);

	rmdir(mountpoint);
	return status;
}

const struct command command_run = {
	.name = "run",
	.operands = "PROJECT [--root DIR] [--stamp] -- CMD...",
	.least = 2,
	.most = ANY_NUMBER,
	.summary = "Run a command in a private mount, and save only if it succeeds",
	.details = "CMD starts in the root of the tree; $OLDPWD is where amlfs was started.",
	.options = options,
	.run = run,
};
