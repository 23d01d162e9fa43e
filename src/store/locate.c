#include "locate.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "amlfs/base/filepath.h"
#include "amlfs/base/text.h"

enum {
	SYMLINK_HOPS = 40,
	FOLDER_FLAGS = O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC
};

/* A path in the course of being followed. */
struct walk {
	const struct locator *locator;
	struct buffer real; /* where it has got to */
	struct stat status; /* of that */
	unsigned hops;
};

int locator_open(struct locator *locator, const char *home, const char *project,
		 const char *mountpoint)
{
	const char *paths[ANCHOR_COUNT] = { home, project, "/" };

	*locator = (struct locator){ .mountpoint = mountpoint ? xstrdup(mountpoint) : NULL };
	for (size_t i = 0; i < ANCHOR_COUNT; i++) {
		int fd = open(paths[i], FOLDER_FLAGS);

		if (fd < 0)
			return -errno;
		locator->anchors[i] = (struct anchor){ xstrdup(paths[i]), fd };
	}
	return 0;
}

char *locator_open_overlay(struct locator *locator, struct overlay *overlay, const char *project)
{
	struct anchor *anchors = locator->anchors;
	struct buffer home = { 0 };
	uint64_t size;

	*locator = (struct locator){ .overlay = overlay_hold(overlay) };
	anchors[ANCHOR_HOME] = (struct anchor){ xstrdup(overlay->top), -1 };
	anchors[ANCHOR_HOST] = (struct anchor){ xstrdup("/"), open("/", FOLDER_FLAGS) };

	char *real = locator_find(locator, overlay->top, overlay->given, &size);

	if (!real)
		return NULL;
	buffer_puts(&home, real);
	filepath_pop(&home);
	anchors[ANCHOR_PROJECT] = (struct anchor){ xstrdup(text_or(project, home.data)), -1 };
	free(anchors[ANCHOR_HOME].path);
	anchors[ANCHOR_HOME].path = buffer_detach(&home);
	return real;
}

const char *locator_covered(const struct locator *locator, const char *real)
{
	return locator->overlay ? filepath_below(locator->overlay->top, real) : NULL;
}

void locator_copy(struct locator *locator, const struct locator *like)
{
	*locator =
		(struct locator){ .mountpoint = like->mountpoint ? xstrdup(like->mountpoint) : NULL,
				  .overlay = overlay_hold(like->overlay) };
	for (size_t i = 0; i < ANCHOR_COUNT; i++)
		locator->anchors[i] =
			(struct anchor){ xstrdup(like->anchors[i].path),
					 fcntl(like->anchors[i].fd, F_DUPFD_CLOEXEC, 0) };
}

void locator_release(struct locator *locator)
{
	for (size_t i = 0; i < ANCHOR_COUNT; i++) {
		if (locator->anchors[i].path && locator->anchors[i].fd >= 0)
			close(locator->anchors[i].fd);
		free(locator->anchors[i].path);
	}
	free(locator->mountpoint);
	overlay_drop(locator->overlay);
	*locator = (struct locator){ 0 };
}

static bool crosses_mountpoint(const struct locator *locator, const char *from, const char *to)
{
	const char *mountpoint = locator->mountpoint;

	return mountpoint && filepath_below(mountpoint, to) && !filepath_below(mountpoint, from);
}

static const struct anchor *anchor_for(const struct locator *locator, const char *real)
{
	for (size_t i = 0; i < ANCHOR_COUNT; i++) {
		const struct anchor *anchor = &locator->anchors[i];

		if (anchor->fd >= 0 && filepath_below(anchor->path, real))
			return crosses_mountpoint(locator, anchor->path, real) ? NULL : anchor;
	}
	return NULL;
}

/* Open `name` in `folder`, which is closed. Both descriptors may be a -errno. */
static int descend(int folder, const char *name, int flags)
{
	if (folder < 0)
		return folder;

	int fd = openat(folder, name, flags);
	int result = fd < 0 ? -errno : fd;

	close(folder);
	return result;
}

/* The folder that has the anchor's path now, or -errno: -EDEADLK if the mount covers that. */
static int open_afresh(const struct locator *locator, enum anchor_kind kind)
{
	const struct anchor *host = &locator->anchors[ANCHOR_HOST];
	SCOPED_STRING way = xstrdup(locator->anchors[kind].path);

	if (crosses_mountpoint(locator, host->path, way))
		return -EDEADLK;

	int folder = fcntl(host->fd, F_DUPFD_CLOEXEC, 0);

	if (folder < 0)
		return -errno;
	for (char *rest = way + 1; !text_is_empty(rest);)
		folder = descend(folder, strsep(&rest, "/"), FOLDER_FLAGS);
	return folder;
}

static bool is_same_folder(int a, int b)
{
	struct stat first, second;

	return fstat(a, &first) == 0 && fstat(b, &second) == 0 && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}

enum home_state locator_home_state(const struct locator *locator, const char *name)
{
	int folder = open_afresh(locator, ANCHOR_HOME);

	if (folder < 0)
		return folder == -ENOENT || folder == -ENOTDIR ? HOME_GONE : HOME_IN_PLACE;

	enum home_state state = HOME_GONE;

	if (faccessat(folder, name, F_OK, AT_SYMLINK_NOFOLLOW) == 0)
		state = is_same_folder(folder, locator->anchors[ANCHOR_HOME].fd) ? HOME_IN_PLACE
										 : HOME_REPLACED;
	close(folder);
	return state;
}

void locator_renew(const struct locator *locator)
{
	for (enum anchor_kind kind = ANCHOR_HOME; kind < ANCHOR_HOST; kind++) {
		int folder = open_afresh(locator, kind);

		if (folder < 0)
			continue;
		dup3(folder, locator->anchors[kind].fd, O_CLOEXEC);
		close(folder);
	}
}

int locator_open_parent(const struct locator *locator, const char *real)
{
	const struct anchor *anchor = anchor_for(locator, real);

	if (!anchor || locator_covered(locator, real))
		return -ENOENT;

	SCOPED_STRING way = xstrdup(filepath_below(anchor->path, real));
	int folder = fcntl(anchor->fd, F_DUPFD_CLOEXEC, 0);
	char *rest = way;

	if (folder < 0)
		return -errno;
	for (const char *name = strsep(&rest, "/"); rest; name = strsep(&rest, "/"))
		folder = descend(folder, name, FOLDER_FLAGS);
	return folder;
}

int locator_open_file(const struct locator *locator, const char *real)
{
	struct stat status;
	int fd = descend(locator_open_parent(locator, real), text_after_last(real, '/'),
			 O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	if (fd < 0)
		return fd == -ELOOP || fd == -ENOTDIR ? -ENOENT : fd;
	if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
		return fd;
	close(fd);
	return -ENOENT;
}

static bool examine_covered(struct walk *walk, const char *path, char target[PATH_MAX])
{
	struct overlay *overlay = walk->locator->overlay;
	struct diag reported_when_read;

	walk->status.st_mode = overlay->type_of(overlay, path);
	if (!walk->status.st_mode || S_ISDIR(walk->status.st_mode))
		return walk->status.st_mode != 0;

	const struct buffer *content = overlay->content_of(overlay, path, &reported_when_read);

	walk->status.st_size = content ? (off_t)content->size : 0;
	if (!S_ISLNK(walk->status.st_mode))
		return true;
	return content && snprintf(target, PATH_MAX, "%s", buffer_string(content)) < PATH_MAX;
}

/* Fill in the status of where the walk stands, and for a symlink its target. */
static bool examine(struct walk *walk, char target[PATH_MAX])
{
	const char *real = walk->real.data;
	const char *name = text_after_last(real, '/');

	/* The folders around home need no look, and one of them may be the mountpoint. */
	if (filepath_below(real, walk->locator->anchors[ANCHOR_HOME].path)) {
		walk->status.st_mode = S_IFDIR;
		return true;
	}

	const char *covered = locator_covered(walk->locator, real);

	if (covered)
		return examine_covered(walk, covered, target);

	int folder = locator_open_parent(walk->locator, real);

	if (folder < 0)
		return false;

	bool found = fstatat(folder, name, &walk->status, AT_SYMLINK_NOFOLLOW) == 0;

	if (found && S_ISLNK(walk->status.st_mode)) {
		ssize_t length = readlinkat(folder, name, target, PATH_MAX - 1);

		found = length > 0;
		target[found ? length : 0] = '\0';
	}
	close(folder);
	return found;
}

/* The name that differs only in case; of several the least, so that order plays no part. */
static char *least_namesake(DIR *listing, const char *name)
{
	SCOPED_STRING wanted = filepath_folded(name);
	char *least = NULL;

	for (const struct dirent *entry; (entry = readdir(listing));) {
		SCOPED_STRING folded = filepath_folded(entry->d_name);

		if (text_equal(folded, wanted) && (!least || strcmp(entry->d_name, least) < 0)) {
			free(least);
			least = xstrdup(entry->d_name);
		}
	}
	return least;
}

static char *find_namesake(const struct locator *locator, const char *real)
{
	const char *covered = locator_covered(locator, real);

	if (covered) {
		const char *name = locator->overlay->namesake_of(locator->overlay, covered);

		return name ? xstrdup(name) : NULL;
	}

	int fd = descend(locator_open_parent(locator, real), ".",
			 O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd < 0)
		return NULL;

	DIR *listing = fdopendir(fd);

	if (!listing) {
		close(fd);
		return NULL;
	}

	char *name = least_namesake(listing, text_after_last(real, '/'));

	closedir(listing);
	return name;
}

/* Respell the walk's last component as its folder does. */
static bool correct_case(struct walk *walk)
{
	SCOPED_STRING name = find_namesake(walk->locator, walk->real.data);

	if (!name)
		return false;
	filepath_pop(&walk->real);
	filepath_push(&walk->real, name);
	return true;
}

static bool follow(struct walk *walk, const char *path);

static bool step(struct walk *walk, const char *name)
{
	char target[PATH_MAX];

	filepath_push(&walk->real, name);
	if (!examine(walk, target) && !(correct_case(walk) && examine(walk, target)))
		return false;
	if (!S_ISLNK(walk->status.st_mode))
		return true;
	filepath_pop(&walk->real);
	if (target[0] == '/')
		buffer_resize(&walk->real, 1);
	walk->status.st_mode = S_IFDIR;
	return ++walk->hops <= SYMLINK_HOPS && follow(walk, target);
}

static bool follow(struct walk *walk, const char *path)
{
	SCOPED_STRING names = xstrdup(path);

	for (char *rest = names; rest;) {
		const char *name = strsep(&rest, "/");

		if (!S_ISDIR(walk->status.st_mode))
			return false;
		if (text_equal(name, ".."))
			filepath_pop(&walk->real);
		else if (*name && !text_equal(name, ".") && !step(walk, name))
			return false;
	}
	return true;
}

char *locator_find(const struct locator *locator, const char *start, const char *path,
		   uint64_t *size)
{
	struct walk walk = { .locator = locator, .status.st_mode = S_IFDIR };

	buffer_puts(&walk.real, start);
	if (!follow(&walk, path) || !S_ISREG(walk.status.st_mode)) {
		buffer_release(&walk.real);
		return NULL;
	}
	*size = (uint64_t)walk.status.st_size;
	return buffer_detach(&walk.real);
}
