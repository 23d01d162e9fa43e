#include "amlfs/control/daemon.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "amlfs/base/diag.h"
#include "amlfs/base/exit_status.h"

static int wait_for(pid_t child, int pipe)
{
	char byte;
	int status = 0;

	if (read(pipe, &byte, 1) == 1)
		return EXIT_FINE;
	waitpid(child, &status, 0);
	if (WIFSIGNALED(status))
		diag_print("the mount ended before it was ready: %s", strsignal(WTERMSIG(status)));
	return WIFEXITED(status) && WEXITSTATUS(status) ? WEXITSTATUS(status) : EXIT_USAGE;
}

int daemon_fork(int *status)
{
	int ends[2];
	pid_t child = -1;

	fflush(NULL);
	if (pipe2(ends, O_CLOEXEC) || (child = fork()) < 0) {
		diag_print("cannot start a process: %s", strerror(errno));
		*status = EXIT_USAGE;
		return -1;
	}
	close(ends[child ? 1 : 0]);
	if (!child)
		return ends[1];
	*status = wait_for(child, ends[0]);
	close(ends[0]);
	return -1;
}

/* All of our own are closed on exec. */
void daemon_close_inherited(void)
{
	DIR *open_files = opendir("/proc/self/fd");

	for (const struct dirent *item; open_files && (item = readdir(open_files));) {
		int fd = (int)strtol(item->d_name, NULL, 10);

		if (fd > STDERR_FILENO && fcntl(fd, F_GETFD) == 0)
			close(fd);
	}
	if (open_files)
		closedir(open_files);
}

void daemon_ready(int pipe)
{
	int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);

	setsid();
	for (int fd = 0; nothing >= 0 && fd <= STDERR_FILENO; fd++)
		dup2(nothing, fd);
	if (nothing > STDERR_FILENO)
		close(nothing);
	if (write(pipe, "", 1) != 1)
		raise(SIGTERM);
	close(pipe);
}

void daemon_block_signals(sigset_t *signals)
{
	sigemptyset(signals);
	sigaddset(signals, SIGTERM);
	sigaddset(signals, SIGINT);
	sigaddset(signals, SIGHUP);
	sigprocmask(SIG_BLOCK, signals, NULL);
	/* Each of these is an error from write(2) as well, and must not cost the edits. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
}
