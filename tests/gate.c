/*
 * Preloaded into a daemon, this holds a save at its fsync for as long as the file $GATE exists and
 * names part of the path that is being synced. It makes $GATE.reached to tell that it waits.
 */
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
	POLL_MS = 5
};

static int is_closed_for(const char *gate, int fd)
{
	char wanted[NAME_MAX] = "", link[PATH_MAX], path[PATH_MAX] = "";
	int file = open(gate, O_RDONLY | O_CLOEXEC);
	ssize_t size = file < 0 ? 0 : read(file, wanted, sizeof(wanted) - 1);

	if (file >= 0)
		close(file);
	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	return size > 0 && readlink(link, path, sizeof(path) - 1) > 0 && strstr(path, wanted);
}

int fsync(int fd)
{
	const char *gate = getenv("GATE");

	if (gate && is_closed_for(gate, fd)) {
		char reached[PATH_MAX];

		snprintf(reached, sizeof(reached), "%s.reached", gate);
		close(open(reached, O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
		while (access(gate, F_OK) == 0)
			poll(NULL, 0, POLL_MS);
	}
	return (int)syscall(SYS_fsync, fd);
}
