/* What FUSE needs of the machine: the device, and the fusermount3 program. */
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "amlfs/fuse/server.h"
#include "complaints.h"

#define DEVICE "/dev/fuse"
#define PROGRAM "fusermount3"
#define ALTERNATIVE "; 'amlfs export' and 'amlfs dump' need no FUSE"

/* libfuse looks where it was installed, and then on the PATH. */
static char *find_program(void)
{
	SCOPED_STRING folders = xasprintf("/usr/bin:/bin:%s", text_or(getenv("PATH"), ""));
	char *rest;

	for (const char *folder = strtok_r(folders, ":", &rest); folder;
	     folder = strtok_r(NULL, ":", &rest)) {
		char *path = xasprintf("%s/" PROGRAM, folder);
		struct stat status;

		if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0)
			return path;
		free(path);
	}
	return NULL;
}

int server_check_machine(struct diag *why)
{
	int device = open(DEVICE, O_RDWR | O_CLOEXEC), code = errno;
	SCOPED_STRING program = find_program();

	if (device < 0 && (code == EACCES || code == EPERM))
		return diag_fail(
			why, code,
			"cannot open " DEVICE
			": %s; it should have mode 0666, and a container must be given the device" ALTERNATIVE,
			strerror(code));
	if (device < 0)
		return diag_fail(
			why, code,
			"cannot open " DEVICE
			": %s; load the module with 'modprobe fuse', or start the container with '--device " DEVICE
			"'" ALTERNATIVE,
			strerror(code));
	close(device);
	return program ? 0
		       : diag_fail(why, ENOENT,
				   "cannot find " PROGRAM
				   "; install the package fuse3" ALTERNATIVE);
}

int server_unmount(const char *mountpoint, bool lazily, struct diag *why)
{
	SCOPED_STRING program = find_program();
	SCOPED_STRING place = xstrdup(mountpoint);
	SCOPED_STRING unmount = xstrdup(lazily ? "-uz" : "-u");
	char last[] = "--";
	struct complaints complaints;
	int status = 1;
	pid_t child;

	if (!program)
		return diag_fail(why, ENOENT, "cannot find " PROGRAM "; install the package fuse3");
	complaints_begin(&complaints);
	if (posix_spawn(&child, program, NULL, NULL,
			(char *[]){ program, unmount, last, place, NULL }, environ) == 0)
		waitpid(child, &status, 0);

	SCOPED_STRING said = complaints_end(&complaints);

	if (status && strstr(said, strerror(EBUSY)))
		return diag_fail(
			why, EBUSY,
			"cannot unmount '%s': it is in use; leave it with cd, or see 'fuser -vm'",
			mountpoint);
	return status ? diag_fail(why, EIO, "cannot unmount '%s': %s", mountpoint, said) : 0;
}
