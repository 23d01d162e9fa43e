#include "linger.h"

#include <sys/param.h>

#include "amlfs/base/clock.h"

enum {
	MOMENT_US = 50,
	LONGEST_PAUSE = 255
};

static int poll_awake(struct pollfd *watched, nfds_t count)
{
	int ready = 0;

	for (int64_t end = monotonic_us() + MOMENT_US; !ready && monotonic_us() < end;)
		ready = poll(watched, count, 0);
	return ready;
}

int linger_poll(struct linger *linger, struct pollfd *watched, nfds_t count, int timeout_ms)
{
	if (linger->left) {
		linger->left--;
		return poll(watched, count, timeout_ms);
	}

	int ready = poll_awake(watched, count);

	if (ready) {
		linger->pause /= 2;
		return ready;
	}
	linger->left = linger->pause;
	linger->pause = MIN(2 * linger->pause + 1, LONGEST_PAUSE);
	return poll(watched, count, timeout_ms);
}
