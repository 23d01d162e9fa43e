/* Other programs change the files too: noticing that, and keeping out of their way. */
#include <fcntl.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/rights.h"
#include "amlfs/base/text.h"
#include "amlfs/store/lock.h"
#include "folder_state.h"

enum {
	CONFLICT_LIMIT = 1000
};

uint64_t folder_look_at(const struct folder *folder, const struct host_file *file)
{
	int parent = folder->piped.size || !folder->locator.anchors[ANCHOR_HOME].path
			     ? -1
			     : locator_open_parent(&folder->locator, file->real);
	uint64_t look = parent < 0 ? 0 : file_look_at(parent, text_after_last(file->real, '/'));

	if (parent >= 0)
		close(parent);
	return look;
}

static bool file_has_changed(struct folder *folder, struct host_file *file)
{
	uint64_t look = folder_look_at(folder, file);

	if (look == file->look || file->is_unwritten)
		return false;
	if (folder_check_unchanged(folder, file))
		return true;
	file->look = look;
	return false;
}

bool folder_has_changed(struct folder *folder)
{
	if (folder->piped.size)
		return false;
	map_each (slot, &folder->files)
		if (file_has_changed(folder, slot->value))
			return true;
	return folder_finds_missing(folder);
}

int folder_watch(struct folder *folder, int inotify)
{
	const uint32_t events =
		IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVED_FROM | IN_DELETE | IN_CREATE | IN_MOVE_SELF;
	int highest = 0;

	if (folder->watched_count == folder->files.count)
		return 0;
	folder->watched_count = folder->files.count;
	map_each (slot, &folder->files) {
		int parent = locator_open_parent(&folder->locator, slot->key);

		if (parent < 0)
			continue;

		SCOPED_STRING path = xasprintf("/proc/self/fd/%d", parent);
		int watch = inotify_add_watch(inotify, path, events);

		if (watch > highest)
			highest = watch;
		close(parent);
	}
	return highest;
}

void folder_forget_watches(struct folder *folder)
{
	folder->watched_count = 0;
}

enum home_state folder_home_state(const struct folder *folder)
{
	return folder->piped.size ? HOME_IN_PLACE
				  : locator_home_state(&folder->locator,
						       text_after_last(folder->given->real, '/'));
}

void folder_move_home(struct folder *folder)
{
	locator_renew(&folder->locator);
	folder_forget_watches(folder);
}

static char *conflict_name(const char *name, int number)
{
	const char *dot = strrchr(name, '.');
	int stem = (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name));

	if (number == 1)
		return xasprintf("%.*s.conflict%s", stem, name, name + stem);
	return xasprintf("%.*s.conflict%d%s", stem, name, number, name + stem);
}

int folder_claim_conflict_name(const struct folder *folder, struct host_file *file, int parent)
{
	const char *original = text_after_last(file->real, '/');
	struct stat like;

	if (fstatat(parent, original, &like, 0) != 0)
		like = folder->status;
	like.st_mode = (like.st_mode & 0666) | 0600;
	for (int number = 1; number < CONFLICT_LIMIT; number++) {
		char *name = conflict_name(original, number);
		int fd = openat(parent, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
		int code = errno;

		if (fd >= 0) {
			rights_copy(parent, original, &like, fd);
			close(fd);
			file->conflict_name = name;
			return 0;
		}
		free(name);
		if (code != EEXIST)
			return -code;
	}
	return -EEXIST;
}

static void remove_leftovers_in(int parent, const char *name)
{
	file_remove_leftover(parent, name);
	for (int number = 1; number < CONFLICT_LIMIT; number++) {
		SCOPED_STRING conflict = conflict_name(name, number);

		if (!file_look_at(parent, conflict))
			break;
		file_remove_leftover(parent, conflict);
	}
}

void folder_remove_leftovers(const struct folder *folder, const struct host_file *file)
{
	const char *name = text_after_last(file->real, '/');
	int parent = locator_open_parent(&folder->locator, file->real);
	SCOPED(lock) lock = { .folder = -1 };

	if (parent < 0)
		return;
	/* Another project may be saving a library that it shares with ours. */
	if (lock_try_saving(&lock, parent, name))
		remove_leftovers_in(parent, name);
	close(parent);
}

void folder_divert(struct folder *folder)
{
	folder->is_diverted = true;
}

void folder_list_diverted(const struct folder *folder, struct list *paths)
{
	map_each (slot, &folder->files) {
		const struct host_file *file = slot->value;
		int length = (int)filepath_folder_length(file->real);

		if (file->conflict_name)
			list_add(paths,
				 xasprintf("%.*s%s", length, file->real, file->conflict_name));
	}
}
