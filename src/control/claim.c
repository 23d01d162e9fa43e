#include "amlfs/control/claim.h"

#include <poll.h>
#include <unistd.h>

#include "amlfs/base/clock.h"
#include "amlfs/control/mounted.h"

/* A holder that is neither mounted here nor closing may be about to be either. */
enum {
	POLL_MS = 10,
	PATIENCE_MS = 3000,
	TELL_AFTER_MS = 1000
};

int claim_project(const char *path, struct lock *lock, struct diag *why)
{
	SCOPED_STRING real = realpath(path, NULL);
	int64_t start = monotonic_ms();
	bool has_told = !isatty(STDERR_FILENO);
	struct lock_holder holder;

	*lock = (struct lock){ .folder = -1 };
	while (real && access(real, W_OK) == 0 && !lock_take(lock, real, &holder)) {
		SCOPED_STRING mountpoint = holder.is_closing ? NULL : mounted_writer_of(real);
		int64_t waited = monotonic_ms() - start;

		if (mountpoint)
			return diag_fail(
				why, EBUSY,
				"%s: already mounted on '%s' by process %d; a second mount must be read-only (-o ro)",
				path, mountpoint, (int)holder.pid);
		if (!holder.is_closing && waited > PATIENCE_MS)
			return diag_fail(
				why, EBUSY,
				"%s: in use by the amlfs process %d; a second mount must be read-only (-o ro)",
				path, (int)holder.pid);
		if (!has_told && waited > TELL_AFTER_MS) {
			diag_print("waiting for process %d to finish saving", (int)holder.pid);
			has_told = true;
		}
		poll(NULL, 0, POLL_MS);
	}
	return 0;
}
