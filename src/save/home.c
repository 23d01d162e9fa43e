/* Following the project's folder when another takes its place, as after `git switch`. */
#include "amlfs/store/lock.h"
#include "saving.h"

/* Fails if another writer has come to the new folder first. */
static bool move_lock(struct saver *saver)
{
	struct lock *held = saver->options.lock;
	struct lock_holder holder;
	struct lock fresh;

	if (!held || saver->options.read_only)
		return true;
	if (!lock_take(&fresh, store_path(saver->project->store), &holder))
		return false;
	lock_release(held);
	*held = fresh;
	return true;
}

void saver_follow_home(struct saver *saver)
{
	struct store *store = saver->project->store;
	enum home_state state = store_home_state(store);
	bool moves = state == HOME_REPLACED && move_lock(saver);

	if (moves)
		store_move_home(store);
	saver->is_astray = state != HOME_IN_PLACE && !moves;
}

bool saver_is_astray(const struct saver *saver)
{
	return saver->is_astray;
}
