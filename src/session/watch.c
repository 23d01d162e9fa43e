/* Noticing that the project's files have changed, by inotify. poller.c finds the rest. */
#include <sys/inotify.h>
#include <sys/param.h>
#include <unistd.h>

#include "amlfs/session/session.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/writers.h"
#include "lifetime.h"

/* A checkout writes one file after another, some of them in folders that are not watched yet. */
enum {
	AGAIN_MS = 300,
	ASTRAY_MS = 1000
};

struct watch {
	int inotify; /* -1 if there is none to be had */
	int newest;  /* the highest watch descriptor so far */
	int64_t due; /* when to look next; 0 for never */
	char *error;
};

struct watch *watch_new(enum save_mode mode)
{
	struct watch *watch = xcalloc(1, sizeof(*watch));

	watch->inotify = mode == SAVE_AT_END ? -1 : inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (mode != SAVE_AT_END)
		watch->due = monotonic_ms() + AGAIN_MS;
	return watch;
}

void watch_free(struct watch *watch)
{
	if (watch->inotify >= 0)
		close(watch->inotify);
	free(watch->error);
	free(watch);
}

const char *watch_error(const struct watch *watch)
{
	return watch->error;
}

int watch_timeout(const struct session *session)
{
	return session->watch->due ? (int)MAX(session->watch->due - monotonic_ms(), 0) : -1;
}

static void note_error(struct session *session, const char *error)
{
	struct watch *watch = session->watch;

	if (error && !text_equal(error, watch->error))
		log_event(session, "outdated", NULL, error);
	free(watch->error);
	watch->error = error ? xstrdup(error) : NULL;
}

/* Returns false if it has to be put off. */
static bool follow_files(struct session *session)
{
	struct diag why;

	if (saver_is_saving(session->saver))
		return false;
	saver_follow_home(session->saver);
	if (!store_has_changed(session->tree->project->store)) {
		note_error(session, NULL);
		return true;
	}
	/* This tells whether the edits clash with the change, or are to another file. */
	if (!saver_is_at_rest(session->saver) &&
	    (saver_save(session->saver, &why) || !saver_is_at_rest(session->saver)))
		return true;
	if (drafts_count(session) || writers_are_creating(session) ||
	    processes_have_open_names(session))
		return false;
	note_error(session, session_reload(session, &why) ? why.text : NULL);
	return true;
}

void watch_look(struct session *session)
{
	struct watch *watch = session->watch;

	if (session->options.save == SAVE_AT_END)
		return;
	if (!follow_files(session))
		watch->due = monotonic_ms() + AGAIN_MS;
	else
		watch->due = saver_is_astray(session->saver) ? monotonic_ms() + ASTRAY_MS : 0;
}

/* Watch the folders of the files found so far, and say whether one was not watched before. */
static bool watch_more(struct session *session)
{
	struct watch *watch = session->watch;

	if (watch->inotify < 0 || saver_is_saving(session->saver))
		return false;

	int newest = store_watch(session->tree->project->store, watch->inotify);

	if (newest <= watch->newest)
		return false;
	watch->newest = newest;
	return true;
}

int session_watched(struct session *session)
{
	/* No event tells of a change between the reading of a file and the start of its watch. */
	while (watch_more(session)) {
		follow_files(session);
		session->watch->due = monotonic_ms() + AGAIN_MS;
	}
	return session->watch->inotify;
}

void session_notice(struct session *session)
{
	char events[4096] __attribute__((aligned(__alignof__(struct inotify_event))));
	int inotify = session_watched(session);
	bool has_events = false, is_written = false;

	for (ssize_t size; inotify >= 0 && (size = read(inotify, events, sizeof(events))) > 0;) {
		has_events = true;
		for (const char *at = events; at < events + size;) {
			const struct inotify_event *event = (const struct inotify_event *)at;

			is_written |= (event->mask & (IN_CLOSE_WRITE | IN_MOVED_TO)) != 0;
			at += sizeof(*event) + event->len;
		}
	}
	/* A file that has just been removed or created is about to be written. */
	if (is_written)
		watch_look(session);
	if (has_events)
		session->watch->due = monotonic_ms() + AGAIN_MS;
}
