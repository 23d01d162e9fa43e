#include "amlfs/base/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/clock.h"
#include "amlfs/base/text.h"

#define WIPE "\r\033[K"

enum {
	DELAY_MS = 1000,
	REPAINT_NS = 100 * 1000 * 1000,
	NAME_LENGTH = 48
};

static struct {
	pthread_mutex_t lock; /* guards the rest */
	pthread_cond_t ended;
	const struct progress *shown;
	int64_t start;
	bool is_allowed, is_painted;
} line = { .lock = PTHREAD_MUTEX_INITIALIZER, .ended = PTHREAD_COND_INITIALIZER };

static _Thread_local struct progress *own;

void progress_allow(bool is_allowed)
{
	line.is_allowed =
		is_allowed && isatty(STDERR_FILENO) && !text_equal(getenv("TERM"), "dumb");
	line.start = monotonic_ms();
}

static bool is_in_background(void)
{
	pid_t foreground = tcgetpgrp(STDERR_FILENO);

	return foreground >= 0 && foreground != getpgrp();
}

static void paint(const struct progress *progress, int64_t elapsed)
{
	SCOPED(buffer) text = { 0 };
	int percent = progress->percent;

	buffer_printf(&text, WIPE "amlfs: %s", progress->activity);
	if (progress->path) {
		SCOPED_STRING name = xstrndup(text_after_last(progress->path, '/'), NAME_LENGTH);

		buffer_putc(&text, ' ');
		text_add_printable(&text, name);
	}
	if (percent >= 0)
		buffer_printf(&text, ", %d%%", percent);
	fprintf(stderr, "%s (%d s)", text.data, (int)(elapsed / 1000));
	line.is_painted = true;
}

static void *keep_painting(void *progress)
{
	pthread_mutex_lock(&line.lock);
	while (line.shown == progress) {
		int64_t elapsed = monotonic_ms() - line.start;
		struct timespec next;

		if (elapsed >= DELAY_MS && !is_in_background())
			paint(progress, elapsed);
		clock_gettime(CLOCK_REALTIME, &next);
		next.tv_nsec += REPAINT_NS;
		next.tv_sec += next.tv_nsec / 1000000000;
		next.tv_nsec %= 1000000000;
		pthread_cond_timedwait(&line.ended, &line.lock, &next);
	}
	pthread_mutex_unlock(&line.lock);
	return NULL;
}

void progress_begin(struct progress *progress, const char *activity, const char *path)
{
	*progress = (struct progress){ .activity = activity, .path = path, .percent = -1 };
	pthread_mutex_lock(&line.lock);
	progress->is_shown = line.is_allowed && !line.shown &&
			     pthread_create(&progress->painter, NULL, keep_painting, progress) == 0;
	if (progress->is_shown)
		line.shown = own = progress;
	pthread_mutex_unlock(&line.lock);
}

void progress_note(size_t done, size_t total)
{
	if (own)
		own->percent = done < total ? (int)((uint64_t)done * 100 / total) : -1;
}

static void wipe(void)
{
	if (line.is_painted)
		fputs(WIPE, stderr);
	line.is_painted = false;
}

void progress_release(struct progress *progress)
{
	if (!progress->is_shown)
		return;
	pthread_mutex_lock(&line.lock);
	line.shown = own = NULL;
	wipe();
	pthread_cond_broadcast(&line.ended);
	pthread_mutex_unlock(&line.lock);
	pthread_join(progress->painter, NULL);
	progress->is_shown = false;
}

void progress_wipe(void)
{
	pthread_mutex_lock(&line.lock);
	wipe();
	pthread_mutex_unlock(&line.lock);
}
