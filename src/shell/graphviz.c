#include "amlfs/shell/graphviz.h"

#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "amlfs/base/file.h"

static int run_dot(const char *format, int input, int output, struct diag *why)
{
	SCOPED_STRING option = xasprintf("-T%s", format);
	char program[] = "dot";
	char *const arguments[] = { program, option, NULL };
	posix_spawn_file_actions_t actions;
	pid_t child;
	int status;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);

	int code = posix_spawnp(&child, program, &actions, NULL, arguments, environ);

	posix_spawn_file_actions_destroy(&actions);
	if (code == ENOENT)
		return diag_fail(why, code,
				 "cannot find 'dot': install Graphviz (apt install graphviz, "
				 "dnf install graphviz), or write a .dot file");
	if (code)
		return diag_fail(why, code, "cannot run 'dot': %s", strerror(code));
	while (waitpid(child, &status, 0) < 0)
		if (errno != EINTR)
			return diag_errno(why, "cannot wait for 'dot'");
	return status ? diag_fail(why, EIO, "'dot' could not draw the graph") : 0;
}

/* Files in memory, not pipes, so that neither side can wait for the other. */
static int render(const struct buffer *graph, const char *format, int input, int output,
		  struct buffer *out, struct diag *why)
{
	if (input < 0 || output < 0 || file_write_all(input, graph->data, graph->size) ||
	    lseek(input, 0, SEEK_SET))
		return diag_errno(why, "cannot hand the graph to 'dot'");

	int err = run_dot(format, input, output, why);

	if (!err && (lseek(output, 0, SEEK_SET) || file_read_all(output, INT32_MAX, out)))
		return diag_fail(why, EIO, "cannot read the picture from 'dot'");
	return err;
}

int graphviz_render(const struct buffer *graph, const char *format, struct buffer *out,
		    struct diag *why)
{
	int input = memfd_create("graph", MFD_CLOEXEC),
	    output = memfd_create("picture", MFD_CLOEXEC);
	int err = render(graph, format, input, output, out, why);

	if (input >= 0)
		close(input);
	if (output >= 0)
		close(output);
	return err;
}
