#include <unistd.h>

#include "amlfs/base/progress.h"
#include "amlfs/caex/index.h"
#include "claim.h"
#include "draft.h"
#include "git.h"
#include "inode.h"
#include "log.h"
#include "orphan.h"
#include "process.h"
#include "reload.h"
#include "saver.h"
#include "scratch.h"
#include "vanish.h"
#include "writer.h"

enum {
	WAITING_TICK_MS = 100
};

int refuse(struct diag *why, int code, const char *rule, const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	diag_fail(why, code, "%s", text.data);
	why->rule = rule;
	return -code;
}

void session_furnish_tree(struct session *session)
{
	session->tree->listener = (struct tree_listener){ inode_note_change, vanish_note, session };
	admin_add_folder(session);
	git_add_symlink(session);
}

int session_open(const char *path, const struct session_options *options, struct session **session,
		 struct diag *why)
{
	struct store_options wanted = { .root = options->root, .mountpoint = options->mountpoint };
	struct tree *tree;
	int err = tree_open(path, &wanted, &tree, why);

	*session = NULL;
	if (err)
		return err;

	struct session *made = *session = xcalloc(1, sizeof(*made));
	const struct store *store = tree->project->store;

	made->tree = tree;
	made->options = *options;
	made->read_only_reason =
		options->read_only ? "it is mounted read-only" : store_read_only_reason(store);
	made->file_status = *store_status(store);
	if (!options->shared) {
		made->file_status.st_uid = getuid();
		made->file_status.st_gid = getgid();
	}
	made->changed_at = made->file_status.st_mtim;
	made->claims = claims_new();
	made->drafts = drafts_new();
	made->orphans = orphans_new();
	made->saver = saver_new(made);
	watch_begin(made);
	session_furnish_tree(made);
	if (made->read_only_reason && !options->read_only)
		buffer_printf(&made->notices, "mounting read-only: %s\n", made->read_only_reason);
	if (!made->read_only_reason && made->file_status.st_nlink > 1)
		buffer_puts(
			&made->notices,
			"warning: the project has other hard links; after a save they keep the old content\n");
	saver_recover(made);
	return 0;
}

void session_free(struct session *session)
{
	if (!session)
		return;
	processes_release(session);
	scratch_release_all(session);
	claims_free(session->claims);
	map_release(&session->literal_stems);
	drafts_free(session->drafts);
	orphans_free(session->orphans);
	saver_free(session->saver);
	watch_release(session->watch);
	buffer_release(&session->warnings);
	list_release(&session->derived);
	list_free_items(&session->vanished);
	list_release(&session->hidden);
	list_release(&session->writers);
	buffer_release(&session->rendered);
	buffer_release(&session->log);
	buffer_release(&session->late_refusals);
	buffer_release(&session->last_refusal);
	buffer_release(&session->notices);
	free(session->steps);
	tree_free(session->tree);
	arena_release(&session->arena);
	free(session);
}

void session_set_cache(struct session *session, const struct session_cache *cache)
{
	session->cache = cache ? *cache : (struct session_cache){ 0 };
}

void session_prepare(struct session *session)
{
	if (!session->read_only_reason)
		index_prepare(session->tree->project);
}

struct inode *session_root(struct session *session)
{
	return inode_of(session, session->tree->root);
}

const struct store *session_store(const struct session *session)
{
	return session->tree->project->store;
}

const char *session_read_only_reason(const struct session *session)
{
	return session->read_only_reason;
}

void session_wrap_up(struct session *session)
{
	tree_sync(session->tree);
	claims_tidy(session);
	drafts_settle(session, false);
	saver_after_operation(session);
	vanish_report(session);
	inodes_expire_derived(session);
}

int session_conclude(struct session *session, int err, const struct entry *place, const char *name,
		     const struct diag *why)
{
	process_note_activity(session->caller);
	if (err)
		log_answered_refusal(session, place, name, why);
	session_wrap_up(session);
	return err;
}

static int sooner(int a, int b)
{
	return a < 0 || (b >= 0 && b < a) ? b : a;
}

int session_timeout(const struct session *session)
{
	int timeout = sooner(saver_timeout(session), watch_timeout(session));

	return sooner(timeout, processes_are_awaited(session) ? WAITING_TICK_MS : -1);
}

void session_complete(struct session *session)
{
	struct diag why;

	if (session->options.save != SAVE_AT_END)
		saver_save(session, &why);
}

void session_tick(struct session *session)
{
	processes_reap(session);
	if (drafts_are_due(session)) {
		drafts_settle(session, true);
		session_wrap_up(session);
	}
	saver_tick(session);
	if (watch_timeout(session) == 0) {
		store_forget_watches(session->tree->project->store);
		watch_look(session);
	}
}

static void note_unflushed(struct session *session)
{
	struct diag why;

	refuse(&why, EBUSY, "not-saved", "it was still being written when the mount ended");
	list_each (const struct handle, handle, &session->writers)
		if (handle->is_dirty && !handle->fault &&
		    tree_is_live(session->tree, handle->inode->entry))
			log_loss(session, handle->inode->entry, NULL, &why);
}

void session_detach(struct session *session, bool in_order)
{
	session_set_cache(session, NULL);
	if (!in_order)
		note_unflushed(session);
	writers_close_all(session, in_order);
	processes_end_all(session);
	drafts_settle(session, true);
}

void session_report_drafts(struct session *session, struct buffer *out)
{
	drafts_describe(session, NOT_SAVED "draft ", out);
	saver_report_conflicts(session, CONFLICT_PREFIX, out);
}

void session_report_scratch(struct session *session, struct buffer *out)
{
	scratch_describe(session, "discarding scratch file ", out);
}

void session_report_unsaved(const struct session *session, struct buffer *out)
{
	saver_report_unsaved(session, out);
}

bool session_secure(struct session *session)
{
	session_complete(session);
	if (!saver_is_exposed(session))
		return true;
	log_event(session, "unsaved", NULL, "the mount stays, since nothing else holds its edits");
	return false;
}

const char *session_notices(const struct session *session)
{
	return buffer_string(&session->notices);
}

int session_finish(struct session *session, struct diag *why)
{
	SHOW_PROGRESS("saving", NULL);

	return session->options.save == SAVE_AT_END ? saver_save_or_drop(session, why)
						    : saver_save(session, why);
}
