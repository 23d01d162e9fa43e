/* What FUSE needs of the machine: the device, the fusermount3 program, and the right to mount. */
#include <fcntl.h>
#include <linux/capability.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "amlfs/fuse/server.h"
#include "complaints.h"

#define DEVICE "/dev/fuse"
#define PROGRAM "fusermount3"
#define NO_PROGRAM "cannot find " PROGRAM "; install the package fuse3"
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

static int check_device(struct diag *why)
{
	int device = open(DEVICE, O_RDWR | O_CLOEXEC), code = errno;
	const char *advice =
		code == EACCES || code == EPERM
			? "it should have mode 0666, and a container must be given the device"
			: "load the module with 'modprobe fuse', or start the container with '--device " DEVICE
			  "'";

	if (device < 0)
		return diag_fail(why, code, "cannot open " DEVICE ": %s; %s" ALTERNATIVE,
				 strerror(code), advice);
	close(device);
	return 0;
}

/* Why `program` would run without the right to mount, or NULL. */
static const char *lack_of_privilege(const char *program)
{
	struct stat status;

	if (prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_IS_SET, CAP_SYS_ADMIN, 0, 0) == 1)
		return NULL;
	if (prctl(PR_CAPBSET_READ, CAP_SYS_ADMIN, 0, 0, 0) == 0)
		return "CAP_SYS_ADMIN is withheld; start the container with '--cap-add SYS_ADMIN'";
	if (geteuid() == 0)
		return NULL;
	if (prctl(PR_GET_NO_NEW_PRIVS, 0, 0, 0, 0) == 1)
		return PROGRAM
			" may not gain privileges here; run amlfs outside the sandbox, or without NoNewPrivileges";
	if (stat(program, &status) == 0 && !(status.st_mode & S_ISUID) &&
	    getxattr(program, "security.capability", NULL, 0) < 0)
		return PROGRAM
			" is not set-uid root; reinstall the package fuse3, or mount as root";
	return NULL;
}

int server_check_machine(struct diag *why)
{
	SCOPED_STRING program = find_program();

	if (check_device(why))
		return -why->code;
	if (!program)
		return diag_fail(why, ENOENT, NO_PROGRAM ALTERNATIVE);

	const char *lack = lack_of_privilege(program);

	return lack ? diag_fail(why, EPERM, "no permission to mount: %s" ALTERNATIVE, lack) : 0;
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
		return diag_fail(why, ENOENT, NO_PROGRAM);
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
