#include "amlfs/session/poller.h"

#include <fcntl.h>
#include <sys/param.h>

#include "amlfs/base/file.h"
#include "amlfs/session/session.h"
#include "lifetime.h"

/*
 * A look is dear with thousands of files, on a slow share, or while a large file is broken. The
 * pause after one that brought nothing is this many times its processor time, or its duration.
 */
enum {
	INTERVAL_MS = 1000,
	PAUSE_PER_WORK = 200,
	PAUSE_PER_WAIT = 10,
	LONGEST_WAIT_US = 3000000 /* more is an outage, and tells nothing of the next look */
};

static int64_t processor_us(void)
{
	struct timespec used;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
	return (int64_t)used.tv_sec * 1000000 + used.tv_nsec / 1000;
}

/* NFS would answer from its cache for up to a minute, unless it is told to ask the server. */
static void refresh_status(int folder, const char *name)
{
	struct statx ignored;

	statx(folder, name, AT_STATX_FORCE_SYNC | AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS, &ignored);
}

static uint64_t glance_at(const struct store *store)
{
	const char *name = text_after_last(store_path(store), '/');

	refresh_status(store_home(store), ".");
	refresh_status(store_home(store), name);
	return file_look_at(store_home(store), name);
}

static void look(struct poller *poller, struct session *session)
{
	uint64_t glance = glance_at(session_store(session)), epoch = session->epoch;
	int64_t began = monotonic_us(), used = processor_us();

	if (glance == poller->glance && monotonic_ms() < poller->rested)
		return;
	poller->glance = glance;
	watch_look(session);

	int64_t work = processor_us() - used, wait = monotonic_us() - began;
	int64_t pause =
		MAX(work * PAUSE_PER_WORK, MIN(wait, LONGEST_WAIT_US) * PAUSE_PER_WAIT) / 1000;

	poller->rested = session->epoch == epoch ? monotonic_ms() + pause : 0;
}

int poller_run(struct poller *poller, struct session *session)
{
	int64_t left = poller->due - monotonic_ms();

	if (session->options.save == SAVE_AT_END)
		return -1;
	if (left > 0)
		return (int)left;
	/* A look that is planned already is waiting for the files to settle. */
	if (watch_timeout(session) < 0)
		look(poller, session);
	poller->due = monotonic_ms() + INTERVAL_MS;
	return INTERVAL_MS;
}
