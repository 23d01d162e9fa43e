#include "amlfs/store/lock.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <unistd.h>

#include "amlfs/base/filepath.h"
#include "amlfs/base/map.h"
#include "amlfs/base/text.h"

enum {
	RANGE_BITS = 24,
	NAME_BITS = 38,
	TURN_TRIES = 200,
	TURN_MS = 5
};

static int open_folder(const char *real)
{
	SCOPED_STRING folder = xstrndup(real, filepath_folder_length(real));

	return open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

static off_t range_of(const char *real)
{
	return (off_t)(hash_string(text_after_last(real, '/')) >> (64 - NAME_BITS) << RANGE_BITS);
}

/* A folder takes only shared locks; but anyone may ask what would block an exclusive one. */
static bool find_holder(int folder, const char *real, struct lock_holder *holder)
{
	struct flock range = { .l_type = F_WRLCK,
			       .l_start = range_of(real),
			       .l_len = 1 << RANGE_BITS };

	if (fcntl(folder, F_OFD_GETLK, &range) || range.l_type == F_UNLCK)
		return false;
	*holder = (struct lock_holder){ (pid_t)(range.l_start - range_of(real)), range.l_len > 1 };
	return true;
}

static void hold(const struct lock *lock, off_t length)
{
	fcntl(lock->folder, F_OFD_SETLK,
	      &(struct flock){ .l_type = F_RDLCK, .l_start = lock->start, .l_len = length });
}

/*
 * Asking and taking must be one step. Another program may hold the folder for
 * long, so the wait has an end.
 */
static void take_turn(int folder)
{
	for (int tries = 0; tries < TURN_TRIES && flock(folder, LOCK_EX | LOCK_NB); tries++)
		poll(NULL, 0, TURN_MS);
}

bool lock_take(struct lock *lock, const char *real, struct lock_holder *holder)
{
	*lock = (struct lock){ open_folder(real), range_of(real) + getpid() };
	if (lock->folder < 0)
		return true;
	take_turn(lock->folder);
	if (find_holder(lock->folder, real, holder)) {
		lock_release(lock);
		return false;
	}
	hold(lock, 1);
	flock(lock->folder, LOCK_UN);
	return true;
}

/* Taking comes before asking, so of two rivals at least one sees the other. */
bool lock_try_saving(struct lock *lock, int folder, const char *name)
{
	SCOPED_STRING purpose = xasprintf(".%s.amlfs-new", name);
	struct lock_holder rival;

	*lock = (struct lock){ openat(folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC),
			       range_of(purpose) + getpid() };
	if (lock->folder < 0)
		return true;
	hold(lock, 1);
	if (!find_holder(lock->folder, purpose, &rival))
		return true;
	lock_release(lock);
	return false;
}

bool lock_is_held(const char *real, struct lock_holder *holder)
{
	struct lock probe = { .folder = open_folder(real) };
	bool is_held = probe.folder >= 0 && find_holder(probe.folder, real, holder);

	lock_release(&probe);
	return is_held;
}

void lock_note_closing(const struct lock *lock)
{
	if (lock->folder >= 0)
		hold(lock, 2);
}

void lock_release(struct lock *lock)
{
	if (lock->folder >= 0)
		close(lock->folder);
	lock->folder = -1;
}
