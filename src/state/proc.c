#include "proc.h"

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"

int proc_open(pid_t pid)
{
	return (int)syscall(SYS_pidfd_open, pid, 0);
}

/* The number after `label` in a file of /proc, or else `fallback`. */
static pid_t number_in(const char *path, const char *label, pid_t fallback)
{
	SCOPED(buffer) text = { 0 };
	const char *line = file_read(AT_FDCWD, path, MEBIBYTE, &text)
				   ? NULL
				   : strstr(buffer_string(&text), label);

	return line ? (pid_t)strtol(line + strlen(label), NULL, 10) : fallback;
}

/* `unshare --pid` and some sandboxes leave the /proc of an outer PID namespace in place. */
static bool proc_is_foreign(void)
{
	static pid_t known_for;
	static bool is_foreign;

	if (known_for != getpid()) {
		known_for = getpid();
		is_foreign = number_in("/proc/self/status", "\nPid:", known_for) != known_for;
	}
	return is_foreign;
}

/* The number under which /proc shows the process; 0 if it does not. */
static pid_t number_in_proc(pid_t pid)
{
	if (!proc_is_foreign())
		return pid;

	int pidfd = proc_open(pid);

	if (pidfd < 0)
		return 0;

	SCOPED_STRING path = xasprintf("/proc/self/fdinfo/%d", pidfd);
	pid_t number = number_in(path, "\nPid:", 0);

	close(pidfd);
	return number;
}

void proc_read(pid_t pid, const char *file, struct buffer *out)
{
	SCOPED_STRING path = xasprintf("/proc/%d/%s", (int)number_in_proc(pid), file);

	if (file_read(AT_FDCWD, path, 16 * MEBIBYTE, out))
		buffer_resize(out, 0);
}

bool proc_has_thread(pid_t pid, pid_t thread)
{
	return syscall(SYS_tgkill, pid, thread, 0) == 0 || errno == EPERM;
}

/* The number after `label` in its status, or else its own. */
static pid_t related_pid(pid_t pid, const char *label)
{
	SCOPED_STRING path = xasprintf("/proc/%d/status", (int)pid);

	return proc_is_foreign() ? pid : number_in(path, label, pid);
}

pid_t proc_thread_group(pid_t thread)
{
	return !thread || proc_has_thread(thread, thread) ? thread : related_pid(thread, "\nTgid:");
}

pid_t proc_parent(pid_t pid)
{
	return related_pid(pid, "\nPPid:");
}
