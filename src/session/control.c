/*
 * .amlfs/control takes one command a write: a word, and for some, paths from the root,
 * each after a tab. The write fails if the command does; the reply is read from the same handle.
 * A task (amlfs/commands/wire.h) may take several writes, and only a malformed one fails.
 */
#include "amlfs/commands/wire.h"
#include "amlfs/content/conclude.h"
#include "amlfs/operations/handle.h"
#include "amlfs/operations/operations.h"
#include "amlfs/session/session.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/log.h"
#include "amlfs/state/undo.h"
#include "amlfs/state/writers.h"
#include "lifetime.h"

struct order {
	const char *arguments;
	struct buffer *reply;
	const struct completion *completion;
};

/* What has been written to a file that is still open counts too, as it does for sync(2). */
static void flush_writers(struct session *session, struct buffer *reply)
{
	uint64_t actor = session->actor;

	list_each (struct handle, handle, writers_all(session)) {
		if (handle_flush(session, handle) == 0)
			continue;
		buffer_printf(reply, NOT_SAVED "%s", log_last_refusal(session));
		handle->is_dirty = true; /* its writer is still to hear of it */
	}
	session->actor = actor;
}

static int sync_now(struct session *session, const struct order *order, struct diag *why)
{
	(void)why;
	flush_writers(session, order->reply);
	processes_reap(session);
	processes_finish_work(session);
	drafts_settle(session, true);
	session_wrap_up(session);
	watch_look(session);
	log_report_losses(session, order->reply);
	pending_describe(session, NOT_SAVED "draft ", order->reply);
	return saver_sync(session->saver, order->completion, order->reply);
}

/* Unmounting is left to the caller: a daemon cannot wait for its own mount to fall idle. */
static int prepare_unmount(struct session *session, const struct order *order, struct diag *why)
{
	session_report_scratch(session, order->reply);
	return sync_now(session, order, why);
}

static int undo(struct session *session, const struct order *order, struct diag *why)
{
	(void)order;
	return undo_last_step(session, why);
}

static int instantiate(struct session *session, const struct order *order, struct diag *why)
{
	struct tree *tree = session->tree;
	SCOPED_STRING copy = xstrdup(text_or(order->arguments, ""));
	char *path = copy;
	const char *class_path = strsep(&path, "\t");
	char *slash = path ? strrchr(path, '/') : NULL;
	bool missing;

	if (!path)
		return refuse(why, EINVAL, "control",
			      "instantiate takes two paths, each after a tab");
	if (slash)
		*slash = '\0';

	struct entry *class = tree_follow(tree, tree->root, class_path, &missing);
	struct entry *directory = tree_follow(tree, tree->root, slash ? path : ".", &missing);

	if (!class || !directory || directory->form != FORM_DIRECTORY)
		return refuse(why, ENOENT, "control", "no such directory: '%s'",
			      class ? path : class_path);
	return directory_instantiate(session, class, directory, slash ? slash + 1 : path, why);
}

static const struct {
	const char *word;
	int (*run)(struct session *session, const struct order *order, struct diag *why);
} commands[] = {
	{ "sync", sync_now },
	{ "unmount", prepare_unmount },
	{ "undo", undo },
	{ "instantiate", instantiate },
};

static int dispatch(struct session *session, char *line, struct order order, struct diag *why)
{
	const char *word = strsep(&line, "\t ");

	order.arguments = line;
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		if (text_equal(word, commands[i].word))
			return commands[i].run(session, &order, why);
	return refuse(why, EINVAL, "control",
		      "unknown command '%s'; there are sync, undo, instantiate and unmount", word);
}

static int conclude(struct session *session, int err, struct buffer *reply, const struct diag *why)
{
	if (err) {
		text_add_printable(reply, why->text);
		if (why->rule && !text_equal(why->rule, "control"))
			buffer_printf(reply, " [%s]", why->rule);
		buffer_putc(reply, '\n');
	}
	return session_conclude(session, err, session->tree->root, ADMIN_NAME "/control", why);
}

static int control_run(struct session *session, const char *line, struct buffer *reply,
		       const struct completion *completion)
{
	SCOPED_STRING words = xstrndup(line, strcspn(line, "\r\n"));
	struct diag why = { 0 };
	int err = dispatch(session, words,
			   (struct order){ .reply = reply, .completion = completion }, &why);

	return err == -EINPROGRESS ? err : conclude(session, err, reply, &why);
}

/* A mount that saves later still does so now for a task that names the project's file. */
static void tell_if_unsaved(struct session *session, const struct task *task,
			    struct task_result *result)
{
	size_t told = result->messages.size;

	if (task_option(task, "save"))
		session_complete(session);
	saver_report_unsaved(session->saver, &result->messages);
	saver_report_conflicts(session->saver, CONFLICT_PREFIX, &result->messages);
	if (result->messages.size > told)
		result->status = EXIT_FOUND;
}

void session_perform(struct session *session, const struct task *task, struct task_result *result)
{
	if (task_edits(task) && session->read_only_reason) {
		buffer_printf(&result->messages, "the project cannot be changed: %s\n",
			      session->read_only_reason);
		result->status = EXIT_FOUND;
		return;
	}
	task_perform(task, &session->editor, result);
	session_wrap_up(session);
	if (task_edits(task) && result->status == EXIT_FINE)
		tell_if_unsaved(session, task, result);
}

/* `request` holds what has come so far, and is emptied when that is all. */
static int continue_task(struct session *session, struct buffer *request, struct buffer *reply)
{
	SCOPED(task) task = { 0 };
	SCOPED(task_result) result = { 0 };
	struct diag why = { 0 };
	int state = wire_read_request(request, &task, &why);

	if (!state)
		return 0;
	if (state > 0) {
		session_perform(session, &task, &result);
		wire_add_reply(reply, &result);
	}
	buffer_resize(request, 0);
	return conclude(session, state < 0 ? state : 0, reply, &why);
}

int session_write(struct session *session, struct handle *handle, uint64_t offset,
		  const char *bytes, size_t size, const struct completion *completion)
{
	if (!admin_is_control(handle->inode->entry))
		return handle_write(session, handle, offset, bytes, size, completion);

	/* Nothing is ever committed through this handle, so that buffer is free. */
	struct buffer *request = &handle->committed;

	session->actor = handle->process;
	buffer_resize(&handle->content, 0);
	if (request->size || wire_begins_request(bytes, size)) {
		buffer_add(request, bytes, size);
		return continue_task(session, request, &handle->content);
	}

	SCOPED_STRING line = xstrndup(bytes, size);

	return control_run(session, line, &handle->content, completion);
}
