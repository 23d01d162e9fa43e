#include "amlfs/shell/git.h"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/list.h"
#include "amlfs/base/text.h"

static void read_back(int fd, struct buffer *out)
{
	if (lseek(fd, 0, SEEK_SET) == 0)
		file_read_all(fd, MEBIBYTE, out);
	if (text_ends_with(buffer_string(out), "\n"))
		buffer_resize(out, out->size - 1);
}

static int spawn_and_wait(const char *const *words, int output, int errors, struct diag *why)
{
	SCOPED(list) arguments = { 0 };
	SCOPED(buffer) message = { 0 };
	posix_spawn_file_actions_t actions;
	pid_t child;
	int status;

	list_add(&arguments, "git");
	do
		list_add(&arguments, *words);
	while (*words++);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
	posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
	errno = posix_spawnp(&child, "git", &actions, NULL, (char *const *)arguments.items,
			     environ);
	posix_spawn_file_actions_destroy(&actions);
	if (errno || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		return diag_errno(why, "cannot run 'git'");
	read_back(errors, &message);
	return status ? diag_fail(why, EIO, "%.*s", (int)strcspn(buffer_string(&message), "\n"),
				  buffer_string(&message))
		      : 0;
}

int git_run(const char *const *words, struct buffer *out, struct diag *why)
{
	int files[] = { memfd_create("output", MFD_CLOEXEC), memfd_create("errors", MFD_CLOEXEC) };
	int err = files[0] < 0 || files[1] < 0 ? diag_errno(why, "cannot run 'git'")
					       : spawn_and_wait(words, files[0], files[1], why);

	if (!err)
		read_back(files[0], out);
	for (size_t i = 0; i < COUNT_OF(files); i++)
		if (files[i] >= 0)
			close(files[i]);
	return err;
}
