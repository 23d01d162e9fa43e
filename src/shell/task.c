#include "amlfs/shell/task.h"

#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "amlfs/base/colour.h"
#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/commands/wire.h"
#include "amlfs/control/claim.h"
#include "amlfs/control/mounted.h"
#include "amlfs/session/session.h"
#include "amlfs/shell/input.h"
#include "amlfs/shell/revision.h"
#include "amlfs/tree/provider.h"
#include "amlfs/tree/views.h"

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

/* mounted_tree_path() for a path whose last name is still to be made. */
static char *new_tree_path(const char *mountpoint, const char *operand)
{
	SCOPED_STRING for_folder = xstrdup(operand);
	SCOPED_STRING for_name = xstrdup(operand);
	SCOPED_STRING inside = xasprintf("%s/.", dirname(for_folder));
	SCOPED_STRING folder = strchr(operand, '/') ? mounted_tree_path(mountpoint, inside) : NULL;

	return folder ? xasprintf("%s/%s", folder[1] ? folder : "", basename(for_name)) : NULL;
}

/* An ordinary path into the mount becomes one from the root. Any other is a tree path already. */
static char *tree_path(const char *mountpoint, const char *operand)
{
	char *path = mountpoint ? mounted_tree_path(mountpoint, operand) : NULL;

	if (mountpoint && !path)
		path = new_tree_path(mountpoint, operand);
	return path ? path : xstrdup(operand);
}

/* A name alone stays as it is, since a command may look for it in another directory. */
static void add_options(struct task *task, const struct invocation *call,
			const struct task_plan *plan, const char *mountpoint)
{
	const struct command_option *options = call->command->options;

	for (size_t i = 0; options && options[i].help; i++) {
		list_each (const char, argument, &call->options[i]) {
			bool is_path = plan->path_options >> i & 1 && strchr(argument, '/');
			SCOPED_STRING value = tree_path(is_path ? mountpoint : NULL, argument);

			list_add(&task->options, xasprintf("%s=%s", options[i].name, value));
		}
	}
}

static void make_task(struct own_task *own, const struct invocation *call,
		      const struct task_plan *plan, const char *mountpoint)
{
	struct task *task = &own->task;
	SCOPED_STRING inside = xasprintf("%s/.", plan->is_mount_only ? "." : call->operands[0]);
	int first = !plan->is_mount_only;

	own->directory = mountpoint ? mounted_tree_path(mountpoint, inside) : NULL;
	task->command = text_or(plan->name, call->command->name);
	task->directory = text_or(own->directory, "/");
	for (int i = first; i < call->count; i++)
		list_add(&task->operands,
			 tree_path(i - first < plan->path_count ? mountpoint : NULL,
				   call->operands[i]));
	if (colour_is_wanted(STDOUT_FILENO))
		list_add(&task->options, xstrdup("colour="));
	if (isatty(STDOUT_FILENO))
		list_add(&task->options, xstrdup("terminal="));
	add_options(task, call, plan, mountpoint);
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
	input_close(editor.tree);
}

static void perform_in_mount(const char *mountpoint, const char *root, const struct task *task,
			     struct task_result *result)
{
	SCOPED(buffer) request = { 0 };
	SCOPED(buffer) reply = { 0 };
	struct diag why;

	wire_add_request(&request, task);

	int err = mounted_send(mountpoint, request.data, request.size, &reply, &why);
	SCOPED_STRING project = (err == -EROFS || err == -EACCES) && !task_edits(task)
					? mounted_project(mountpoint)
					: NULL;

	if (!err && !wire_read_reply(&reply, result))
		err = diag_fail(&why, EIO, "the reply of the mount on '%s' is malformed",
				mountpoint);
	if (project)
		perform_on_file(project, root, task, result);
	else if (err)
		result->status = fail_with(err == -EROFS ? EXIT_FOUND : EXIT_USAGE, &why);
}

/* A journal that an earlier mount has left must be saved first, as for `amlfs run`. */
static void edit_in_session(struct session *session, const struct task *task,
			    struct task_result *result)
{
	struct diag why;

	session_report_unsaved(session, &result->messages);
	if (result->messages.size) {
		result->status = EXIT_FOUND;
		return;
	}
	session_set_caller(session, getpid());
	session_perform(session, task, result);
	if (result->status != EXIT_FINE)
		return;

	size_t told = result->messages.size;

	if (session_finish(session, &why)) {
		text_add_printable(&result->messages, why.text);
		buffer_putc(&result->messages, '\n');
	}
	session_report_drafts(session, &result->messages);
	if (result->messages.size > told)
		result->status = EXIT_FOUND;
}

static void edit_file(const char *project, const char *root, const struct task *task,
		      struct task_result *result)
{
	SCOPED(lock) lock = { .folder = -1 };
	struct session_options options = { .root = root, .lock = &lock, .save = SAVE_AT_END };
	struct session *session;
	struct diag why;

	if (claim_project(project, &lock, &why) ||
	    session_open(project, &options, &session, &why)) {
		result->status = fail_with(EXIT_USAGE, &why);
		return;
	}
	if (!session_read_only_reason(session))
		print_messages(session_notices(session));
	edit_in_session(session, task, result);
	session_free(session);
}

static void refuse_revision(const char *project, struct task_result *result)
{
	diag_print("%s: %s; as REV:PATH, a project can only be read", project, strerror(ENOENT));
	result->status = EXIT_USAGE;
}

/* A file that is mounted is edited through its mount, and a dry run sees what that has unsaved. */
static void perform_for_file(const char *project, const char *root, struct task *task,
			     struct task_result *result)
{
	SCOPED_STRING real = realpath(project, NULL);
	SCOPED_STRING mountpoint = real && (task_edits(task) || task_option(task, "dry-run"))
					   ? mounted_writer_of(real)
					   : NULL;

	list_add(&task->options, xstrdup("save="));
	if (mountpoint)
		perform_in_mount(mountpoint, root, task, result);
	else if (task_edits(task) && is_revision_operand(project))
		refuse_revision(project, result);
	else if (task_edits(task))
		edit_file(project, root, task, result);
	else
		perform_on_file(project, root, task, result);
}

/* For a command with no PROJECT|DIR; NULL after a message. */
static char *mount_of_operand(const char *operand)
{
	SCOPED_STRING real = mounted_real_path(operand);
	char *mountpoint = real ? mounted_holder(real) : NULL;

	return mountpoint ? mountpoint : mounted_find(NULL);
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
	bool needs_mount = plan->is_mount_only || is_directory(place);
	SCOPED_STRING mountpoint = plan->is_mount_only ? mount_of_operand(place)
				   : needs_mount       ? mounted_find(place)
						       : NULL;
	SCOPED(own_task) own = { 0 };
	SCOPED(task_result) result = { 0 };

	if (needs_mount && !mountpoint)
		return EXIT_USAGE;
	make_task(&own, call, plan, mountpoint);
	if (mountpoint)
		perform_in_mount(mountpoint, plan->root, &own.task, &result);
	else
		perform_for_file(place, plan->root, &own.task, &result);
	fwrite(buffer_string(&result.output), 1, result.output.size, stdout);
	fflush(stdout);
	print_messages(buffer_string(&result.messages));
	return (int)result.status;
}

int task_execute_with_table(const struct invocation *call, struct task_plan plan, const char *path)
{
	SCOPED(buffer) table = { 0 };
	int err = text_equal(path, "-") ? file_read_all(STDIN_FILENO, LIMIT_VALUE_SIZE, &table)
					: file_read(AT_FDCWD, path, LIMIT_VALUE_SIZE, &table);

	if (err) {
		diag_print("cannot read '%s': %s", path, strerror(-err));
		return EXIT_USAGE;
	}
	plan.input = &table;
	return task_execute(call, &plan);
}
