#include "amlfs/shell/git.h"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/list.h"
#include "amlfs/base/text.h"

enum {
	STREAM_COUNT = 3 /* standard input, output and error */
};

static int read_back(int fd, struct buffer *out)
{
	return lseek(fd, 0, SEEK_SET) == 0 ? file_read_all(fd, LIMIT_DOCUMENT_SIZE, out) : -errno;
}

static int spawn_and_wait(const char *git_dir, const char *const *words,
			  const int streams[STREAM_COUNT], struct diag *why)
{
	SCOPED(list) arguments = { 0 };
	SCOPED(buffer) message = { 0 };
	posix_spawn_file_actions_t actions;
	pid_t child;
	int status;

	list_add(&arguments, "git");
	if (git_dir) {
		list_add(&arguments, "--git-dir");
		list_add(&arguments, git_dir);
		/* The one in its configuration may be gone. */
		list_add(&arguments, "--work-tree=.");
	}
	do
		list_add(&arguments, *words);
	while (*words++);
	posix_spawn_file_actions_init(&actions);
	for (int i = 0; i < STREAM_COUNT; i++)
		posix_spawn_file_actions_adddup2(&actions, streams[i], i);
	errno = posix_spawnp(&child, "git", &actions, NULL, (char *const *)arguments.items,
			     environ);
	posix_spawn_file_actions_destroy(&actions);
	if (errno || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0)
		return diag_errno(why, "cannot run 'git'");
	read_back(streams[STDERR_FILENO], &message);
	return status ? diag_fail(why, EIO, "%.*s", (int)strcspn(buffer_string(&message), "\n"),
				  buffer_string(&message))
		      : 0;
}

static int open_streams(int streams[STREAM_COUNT], const struct buffer *input)
{
	for (int i = 0; i < STREAM_COUNT; i++) {
		streams[i] = memfd_create("git", MFD_CLOEXEC);
		if (streams[i] < 0)
			return -errno;
	}

	int err = input ? file_write_all(streams[STDIN_FILENO], input->data, input->size) : 0;

	lseek(streams[STDIN_FILENO], 0, SEEK_SET);
	return err;
}

int git_exchange(const char *git_dir, const char *const *words, const struct buffer *input,
		 struct buffer *out, struct diag *why)
{
	int streams[STREAM_COUNT] = { -1, -1, -1 };
	int err = open_streams(streams, input);

	err = err ? diag_fail(why, -err, "cannot run 'git': %s", strerror(-err))
		  : spawn_and_wait(git_dir, words, streams, why);

	int unread = streams[STDOUT_FILENO] < 0 ? 0 : read_back(streams[STDOUT_FILENO], out);

	for (int i = 0; i < STREAM_COUNT; i++)
		if (streams[i] >= 0)
			close(streams[i]);
	return unread ? diag_fail(why, -unread, "%s", strerror(-unread)) : err;
}

int git_run(const char *const *words, struct buffer *out, struct diag *why)
{
	int err = git_exchange(NULL, words, NULL, out, why);

	if (err)
		buffer_resize(out, 0);
	else if (text_ends_with(buffer_string(out), "\n"))
		buffer_resize(out, out->size - 1);
	return err;
}
