/*
 * .amlfs/control takes one command a write: a word, and for some, paths from the root,
 * each after a tab. The write fails if the command does; the reply is read from the same handle.
 */
#include "draft.h"
#include "process.h"
#include "saver.h"
#include "scratch.h"

static int sync_now(struct session *session, const char *arguments, struct buffer *reply,
		    struct diag *why)
{
	(void)arguments;
	processes_reap(session);
	drafts_settle(session, true);
	session_report_drafts(session, reply);
	return saver_sync(session, why);
}

/* The unmounting itself is left to the caller: a daemon cannot wait for its own mount to fall idle.
 */
static int prepare_unmount(struct session *session, const char *arguments, struct buffer *reply,
			   struct diag *why)
{
	int err = sync_now(session, arguments, reply, why);

	scratch_describe(session, "discarding scratch file ", reply);
	return err;
}

static int undo(struct session *session, const char *arguments, struct buffer *reply,
		struct diag *why)
{
	(void)arguments;
	(void)reply;
	return undo_last_step(session, why);
}

static int instantiate(struct session *session, const char *arguments, struct buffer *reply,
		       struct diag *why)
{
	struct tree *tree = session->tree;
	SCOPED_STRING copy = xstrdup(text_or(arguments, ""));
	char *rest = copy;
	const char *class_path = strsep(&rest, "\t");
	char *slash = rest ? strrchr(rest, '/') : NULL;
	bool missing;

	(void)reply;
	if (!rest)
		return refuse(why, EINVAL, "control",
			      "instantiate takes two paths, each after a tab");
	if (slash)
		*slash = '\0';

	struct entry *class = tree_follow(tree, tree->root, class_path, &missing);
	struct entry *directory = tree_follow(tree, tree->root, slash ? rest : ".", &missing);

	if (!class || !directory || directory->form != FORM_DIRECTORY)
		return refuse(why, ENOENT, "control", "no such directory: '%s'",
			      class ? rest : class_path);
	return directory_instantiate(session, class, directory, slash ? slash + 1 : rest, why);
}

static const struct {
	const char *word;
	int (*run)(struct session *session, const char *arguments, struct buffer *reply,
		   struct diag *why);
} commands[] = {
	{ "sync", sync_now },
	{ "unmount", prepare_unmount },
	{ "undo", undo },
	{ "instantiate", instantiate },
};

static int dispatch(struct session *session, char *line, struct buffer *reply, struct diag *why)
{
	const char *word = strsep(&line, "\t ");

	for (size_t i = 0; i < COUNT_OF(commands); i++)
		if (text_equal(word, commands[i].word))
			return commands[i].run(session, line, reply, why);
	return refuse(why, EINVAL, "control",
		      "unknown command '%s'; there are sync, undo, instantiate and unmount", word);
}

int control_run(struct session *session, const char *line, struct buffer *reply)
{
	SCOPED_STRING words = xstrndup(line, strcspn(line, "\r\n"));
	struct diag why;
	int err = dispatch(session, words, reply, &why);

	if (err) {
		text_add_printable(reply, why.text);
		if (why.rule && !text_equal(why.rule, "control"))
			buffer_printf(reply, " [%s]", why.rule);
		buffer_putc(reply, '\n');
	}
	if (err && !why.rule)
		why.rule = "save";
	return session_conclude(session, err, session->tree->root, ADMIN_NAME "/control", &why);
}
