#include "amlfs/session/session.h"

#include <unistd.h>

#include "amlfs/base/progress.h"
#include "amlfs/caex/index.h"
#include "amlfs/content/conclude.h"
#include "amlfs/state/claim.h"
#include "amlfs/state/copies.h"
#include "amlfs/state/dependents.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/inode.h"
#include "amlfs/state/inode_content.h"
#include "amlfs/state/log.h"
#include "amlfs/state/namesake.h"
#include "amlfs/state/process.h"
#include "amlfs/state/scratch.h"
#include "amlfs/state/undo.h"
#include "amlfs/state/vanish.h"
#include "amlfs/state/writers.h"
#include "lifetime.h"

enum {
	WAITING_TICK_MS = 100
};

static void note_event(void *session, const char *event, const char *text)
{
	log_event(session, event, NULL, text);
}

static struct session *session_new(struct tree *tree, const struct session_options *options)
{
	struct session *session = xcalloc(1, sizeof(*session));
	const struct store *store = tree->project->store;

	session->tree = tree;
	session->options = *options;
	session->read_only_reason =
		options->read_only ? "it is mounted read-only" : store_read_only_reason(store);
	session->file_status = *store_status(store);
	if (!options->shared) {
		session->file_status.st_uid = getuid();
		session->file_status.st_gid = getgid();
	}
	session->claims = claims_new();
	session->dependents = dependents_new();
	session->copies = copies_new();
	session->drafts = drafts_new();
	session->events = events_new();
	session->inodes = inodes_new(session->file_status.st_mtim);
	session->namesakes = namesakes_new();
	session->processes = processes_new();
	session->rendering = rendering_new();
	session->saver = saver_new(
		tree->project,
		&(struct saver_options){ options->save, options->mountpoint, options->lock,
					 session->read_only_reason, note_event, session });
	session->scratch_files = scratch_files_new();
	session->steps = steps_new();
	session->vanishing = vanishing_new();
	session->watch = watch_new(options->save);
	session->writers = writers_new();
	session_furnish_tree(session);
	return session;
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

	struct session *made = *session = session_new(tree, options);
	struct buffer *notices = &made->notices;

	if (made->read_only_reason && !options->read_only)
		buffer_printf(notices, "mounting read-only: %s\n", made->read_only_reason);
	if (!made->read_only_reason && made->file_status.st_nlink > 1)
		buffer_puts(
			notices,
			"warning: the project has other hard links; after a save they keep the old content\n");
	if (saver_recover(made->saver, notices))
		inodes_note_time(made);
	tree_sync(tree);
	return 0;
}

void session_free(struct session *session)
{
	if (!session)
		return;
	claims_free(session->claims);
	dependents_free(session->dependents);
	copies_free(session->copies);
	drafts_free(session->drafts);
	events_free(session->events);
	inodes_free(session->inodes);
	namesakes_free(session->namesakes);
	processes_free(session->processes);
	rendering_free(session->rendering);
	saver_free(session->saver);
	scratch_files_free(session->scratch_files);
	steps_free(session->steps);
	vanishing_free(session->vanishing);
	watch_free(session->watch);
	writers_free(session->writers);
	buffer_release(&session->notices);
	tree_free(session->tree);
	arena_release(&session->arena);
	free(session);
}

void session_set_cache(struct session *session, const struct session_cache *cache)
{
	session->cache = cache ? *cache : (struct session_cache){ 0 };
}

bool session_prepare(struct session *session)
{
	return !session->read_only_reason && index_prepare_next(session->tree->project);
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

static int sooner(int a, int b)
{
	return a < 0 || (b >= 0 && b < a) ? b : a;
}

int session_timeout(const struct session *session)
{
	int timeout = sooner(saver_timeout(session->saver), watch_timeout(session));

	return sooner(timeout, session_awaits_processes(session) ? WAITING_TICK_MS : -1);
}

void session_complete(struct session *session)
{
	struct diag why;

	if (session->options.save != SAVE_AT_END)
		saver_save(session->saver, &why);
}

void session_tick(struct session *session)
{
	processes_reap(session);
	if (drafts_are_due(session)) {
		drafts_settle(session, true);
		session_wrap_up(session);
	}
	saver_tick(session->saver);
	if (watch_timeout(session) == 0) {
		store_forget_watches(session->tree->project->store);
		watch_look(session);
	}
}

static void note_unflushed(struct session *session)
{
	struct diag why;

	refuse(&why, EBUSY, "not-saved", "it was still being written when the mount ended");
	list_each (const struct handle, handle, writers_all(session))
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
	pending_describe(session, NOT_SAVED "draft ", out);
	saver_report_conflicts(session->saver, CONFLICT_PREFIX, out);
}

void session_report_scratch(struct session *session, struct buffer *out)
{
	pending_describe_scratch(session, "discarding scratch file ", out);
}

bool session_report_refusals(const struct session *session, struct buffer *out)
{
	return log_report_refusals(session, out);
}

void session_report_unsaved(const struct session *session, struct buffer *out)
{
	saver_report_unsaved(session->saver, out);
}

bool session_secure(struct session *session)
{
	session_complete(session);
	if (!saver_is_exposed(session->saver))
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

	return session->options.save == SAVE_AT_END ? saver_save_or_drop(session->saver, why)
						    : saver_save(session->saver, why);
}
