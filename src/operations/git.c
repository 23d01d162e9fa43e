#include "amlfs/operations/git.h"

#include <fcntl.h>

#include "amlfs/caex/reference.h"
#include "amlfs/content/conclude.h"
#include "amlfs/state/git_run.h"
#include "amlfs/state/git_shadow.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"
#include "amlfs/state/vanish.h"
#include "amlfs/tree/record.h"
#include "git_document.h"
#include "git_shadow_settle.h"

static char *repository_path(const struct session *session)
{
	return session->options.git
		       ? xstrdup(session->options.git)
		       : xasprintf("%s" GIT_NAME, store_path(session->tree->project->store));
}

static void read_symlink(struct tree *tree, struct entry *entry, struct buffer *out)
{
	SCOPED_STRING path = repository_path(entry->data);

	(void)tree;
	buffer_puts(out, path);
}

static const struct provider symlink_provider = {
	.form = FORM_SYMLINK,
	.read = read_symlink,
	.is_guest = true,
	.read_only_reason = "it leads to the git repository, which lies outside the mount"
};

/* To look there would be to ask ourselves. */
static bool is_under_mount(const struct session *session, const char *path)
{
	const char *top = session->options.mountpoint;

	return top && text_starts_with(path, top) &&
	       (path[strlen(top)] == '/' || !path[strlen(top)]);
}

void git_add_symlink(struct session *session)
{
	SCOPED_STRING path = repository_path(session);
	struct stat status;

	if (!is_under_mount(session, path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode))
		tree_show(session->tree,
			  tree_new_provided(session->tree, &symlink_provider, session),
			  session->tree->root, GIT_NAME);
}

int git_make_repository(struct session *session, struct diag *why)
{
	SCOPED_STRING path = repository_path(session);

	if (is_under_mount(session, path))
		return refuse(why, EPERM, "name-reserved",
			      "the mount covers '%s'; give another place with --git", path);
	if (mkdir(path, 0777) && errno != EEXIST)
		return refuse(why, errno, "name-reserved", "cannot make '%s': %s", path,
			      strerror(errno));
	git_add_symlink(session);
	if (!tree_lookup(session->tree, session->tree->root, GIT_NAME))
		return refuse(why, ENOTDIR, "name-reserved", "not a directory: '%s'", path);
	return 0;
}

int git_remove_fixed_folder(struct session *session, struct entry *folder)
{
	if (!process_was_given(session->caller, "clean"))
		return -ENOTEMPTY;
	git_shadow_remove(session, folder);
	return 0;
}

static int clear_properties(const struct subject *subject, struct diag *why)
{
	SCOPED(properties) lines = { 0 };

	properties_read(&lines, subject);
	return properties_write(subject, &lines, &(struct properties){ 0 }, why);
}

/* A .d has a .meta only while that has lines, so by deleting it git means that none are left. */
static void clear_lines(struct session *session, struct entry *meta)
{
	struct subject subject = record_subject(session->tree, meta);
	size_t mark = transaction_begin(&session->editor);
	struct diag why;
	int err = subject.node ? clear_properties(&subject, &why) : 0;

	caex_each (attribute, meta->parent->node, CAEX_ATTRIBUTE) {
		subject.node = attribute;
		err = err ? err : clear_properties(&subject, &why);
	}
	if (transaction_commit(&session->editor, mark, err, &why))
		log_refusal(session, meta, NULL, &why);
}

static void settle_hidden_metas(struct session *session, const struct process *process)
{
	SCOPED(list) hidden = { 0 };

	entries_list_hidden(session, process->id, &hidden);
	list_each (struct entry, meta, &hidden) {
		if (meta->type != ENTRY_META || !tree_is_live(session->tree, meta))
			continue;
		if (text_ends_with(meta->parent->name, ".d"))
			clear_lines(session, meta);
		entry_reveal(session, meta);
	}
}

static bool has_dangling_user(const struct process *process)
{
	list_each (const struct xml_node, user, &process->git->class_users)
		if (xml_document(user) && *reference_text(user, SLOT_CLASS) &&
		    !reference_target(user, SLOT_CLASS))
			return true;
	return false;
}

/* It has removed a class, and has not gone on to give all its users another. */
static void bring_classes_back(struct session *session, const struct process *process)
{
	struct diag why;

	list_each (struct entry, top, &process->git->removed_classes) {
		if (!has_dangling_user(process))
			return;
		removals_reverse_beneath(session, process, top);
		refuse(&why, EBUSY, "class-in-use",
		       "git has removed a class that is still used, so it is back");
		log_refusal(session, top, NULL, &why);
	}
}

void git_on_exit(struct session *session, struct process *process)
{
	session->actor = process->id;
	git_shadow_add_parts(session, process);
	git_documents_spare(session, process);
	settle_hidden_metas(session, process);
	drafts_settle(session, true);
	/* A draft that has settled may have taken an alias away. */
	git_documents_spare(session, process);
	bring_classes_back(session, process);
	git_shadow_settle(session, process);
	session_wrap_up(session);
}
