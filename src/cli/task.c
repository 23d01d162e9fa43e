#include "task.h"

#include <stdio.h>
#include <sys/stat.h>

#include "amlfs/commands/wire.h"
#include "amlfs/control/mounted.h"
#include "amlfs/state/options.h"
#include "amlfs/tree/provider.h"
#include "amlfs/tree/views.h"
#include "input.h"

/* A task that owns its strings. */
struct own_task {
	struct task task;
	char *directory;
};

static void own_task_release(struct own_task *own)
{
	list_free_items(&own->task.operands);
	list_free_items(&own->task.options);
	free(own->directory);
}

static void add_options(struct task *task, const struct invocation *call)
{
	const struct command_option *options = call->command->options;

	for (size_t i = 0; options && options[i].help; i++)
		list_each (const char, argument, &call->options[i])
			list_add(&task->options, xasprintf("%s=%s", options[i].name, argument));
}

/* An ordinary path into the mount becomes one from the root. Any other is a tree path already. */
static char *tree_path(const char *mountpoint, const char *operand)
{
	char *path = mountpoint ? mounted_tree_path(mountpoint, operand) : NULL;

	return path ? path : xstrdup(operand);
}

static void make_task(struct own_task *own, const struct invocation *call,
		      const struct task_plan *plan, const char *mountpoint)
{
	struct task *task = &own->task;
	SCOPED_STRING inside = xasprintf("%s/.", call->operands[0]);

	own->directory = mountpoint ? tree_path(mountpoint, inside) : xstrdup("/");
	task->command = call->command->name;
	task->directory = own->directory;
	for (int i = 1; i < call->count; i++)
		list_add(&task->operands,
			 tree_path(i <= plan->path_count ? mountpoint : NULL, call->operands[i]));
	add_options(task, call);
	if (plan->input)
		task->input = (struct rope_piece){ .bytes = plan->input->data,
						   .size = plan->input->size };
}

/* So that a path through a view, such as .amlfs/by-id/ID, means the same as in a mount. */
static void add_views(struct tree *tree)
{
	static const struct provider views = { .form = FORM_DIRECTORY,
					       .fill = views_offer,
					       .is_guest = true };
	struct entry *folder = tree_new_provided(tree, &views, NULL);

	folder->unlisted = true;
	tree_show(tree, folder, tree->root, ADMIN_NAME);
	views_enable_used_by(tree);
}

static void perform_on_file(const char *project, const char *root, const struct task *task,
			    struct task_result *result)
{
	struct editor editor = { .tree = input_open(project,
						    &(struct store_options){ .root = root }) };

	if (!editor.tree) {
		result->status = EXIT_USAGE;
		return;
	}
	add_views(editor.tree);
	task_perform(task, &editor, result);
	tree_free(editor.tree);
}

static void perform_in_mount(const char *mountpoint, const char *root, const struct task *task,
			     struct task_result *result)
{
	SCOPED(buffer) request = { 0 };
	SCOPED(buffer) reply = { 0 };
	struct diag why;

	wire_add_request(&request, task);

	int err = mounted_send(mountpoint, request.data, request.size, &reply, &why);
	SCOPED_STRING project =
		err == -EROFS || err == -EACCES ? mounted_project(mountpoint) : NULL;

	if (!err && !wire_read_reply(&reply, result))
		err = diag_fail(&why, EIO, "the reply of the mount on '%s' is malformed",
				mountpoint);
	if (project)
		perform_on_file(project, root, task, result);
	else if (err)
		result->status = fail_with(EXIT_USAGE, &why);
}

/* The directory of a dead mount counts too, so that the message tells of that. */
static bool is_directory(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 ? S_ISDIR(status.st_mode) : errno == ENOTCONN;
}

int task_execute(const struct invocation *call, const struct task_plan *plan)
{
	const char *place = call->operands[0];
	bool needs_mount = is_directory(place);
	SCOPED_STRING mountpoint = needs_mount ? mounted_find(place) : NULL;
	SCOPED(own_task) own = { 0 };
	SCOPED(task_result) result = { 0 };

	if (needs_mount && !mountpoint)
		return EXIT_USAGE;
	make_task(&own, call, plan, mountpoint);
	if (mountpoint)
		perform_in_mount(mountpoint, plan->root, &own.task, &result);
	else
		perform_on_file(place, plan->root, &own.task, &result);
	fwrite(buffer_string(&result.output), 1, result.output.size, stdout);
	fflush(stdout);
	print_messages(buffer_string(&result.messages));
	return (int)result.status;
}
