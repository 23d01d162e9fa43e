/*
 * Preloaded into a daemon, this holds it before a step for as long as the file $GATE holds part of
 * that step's name: the path for an fsync, "renaming to NAME", or "watching" for a folder. It makes
 * $GATE.reached to tell that it waits.
 */
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
	POLL_MS = 5
};

static int is_closed_for(const char *gate, const char *step)
{
	char wanted[NAME_MAX] = "";
	int file = open(gate, O_RDONLY | O_CLOEXEC);
	ssize_t size = file < 0 ? 0 : read(file, wanted, sizeof(wanted) - 1);

	if (file >= 0)
		close(file);
	return size > 0 && strstr(step, wanted);
}

static void pass_gate(const char *step)
{
	const char *gate = getenv("GATE");
	char reached[PATH_MAX];

	if (!gate || !is_closed_for(gate, step))
		return;
	snprintf(reached, sizeof(reached), "%s.reached", gate);
	close(open(reached, O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
	while (access(gate, F_OK) == 0)
		poll(NULL, 0, POLL_MS);
}

int fsync(int fd)
{
	char link[PATH_MAX], path[PATH_MAX] = "";

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	if (readlink(link, path, sizeof(path) - 1) > 0)
		pass_gate(path);
	return (int)syscall(SYS_fsync, fd);
}

int renameat(int oldfd, const char *old, int newfd, const char *new)
{
	char step[PATH_MAX];

	snprintf(step, sizeof(step), "renaming to %s", new);
	pass_gate(step);
	return (int)syscall(SYS_renameat2, oldfd, old, newfd, new, 0);
}

int inotify_add_watch(int fd, const char *name, uint32_t mask)
{
	pass_gate("watching");
	return (int)syscall(SYS_inotify_add_watch, fd, name, mask);
}
