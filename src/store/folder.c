#include <fcntl.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/limits.h"
#include "amlfs/store/lock.h"
#include "folder_state.h"

static char *parent_of(const char *real)
{
	struct buffer parent = { 0 };

	buffer_puts(&parent, real);
	filepath_pop(&parent);
	return buffer_detach(&parent);
}

static const char *project_folder(const struct folder *folder)
{
	return folder->locator.anchors[ANCHOR_PROJECT].path;
}

static const char *path_in_project(struct folder *folder, const char *real)
{
	SCOPED(buffer) inside = { 0 };
	SCOPED(buffer) path = { 0 };

	buffer_puts(&inside, project_folder(folder));
	filepath_push(&inside, "");
	filepath_add_relative(&path, inside.data, real);
	return arena_string(&folder->arena, path.data);
}

static const char *label_of(struct folder *folder, const char *real)
{
	const char *covered = locator_covered(&folder->locator, real);
	SCOPED(buffer) way = { 0 };

	if (covered)
		return arena_printf(&folder->arena, "%s%s", folder->locator.overlay->label_prefix,
				    covered);
	if (!folder->label_prefix)
		return real;
	filepath_add_relative(&way, folder->given->real, real);
	return arena_printf(&folder->arena, "%s%s", folder->label_prefix, way.data);
}

static void take_from_overlay(struct folder *folder, struct host_file *file)
{
	struct overlay *overlay = folder->locator.overlay;
	const char *covered = locator_covered(&folder->locator, file->real);
	struct diag why;

	if (!covered)
		return;
	file->covering = overlay->content_of(overlay, covered, &why);
	if (file->covering)
		file->part.size = file->covering->size;
	else
		file->fault = arena_string(&folder->arena, why.text);
}

static struct host_file *add_file(struct folder *folder, const char *real, uint64_t size)
{
	struct host_file *file = arena_alloc(&folder->arena, sizeof(*file));

	file->real = arena_string(&folder->arena, real);
	file->part.size = size;
	take_from_overlay(folder, file);
	file->look = folder_look_at(folder, file);
	map_put(&folder->files, file->real, file);
	return file;
}

static int fail_with_errno(struct diag *why, int code)
{
	return diag_fail(why, code, "%s", strerror(code));
}

static int open_piped(struct folder *folder, const char *path, struct diag *why)
{
	int err = file_read(AT_FDCWD, path, LIMIT_DOCUMENT_SIZE, &folder->piped);

	if (err)
		return fail_with_errno(why, -err);
	if (!folder->piped.size)
		return diag_fail(why, EINVAL, "the file is empty");
	folder->given = add_file(folder, path, folder->piped.size);
	folder->given->part.path = text_after_last(folder->given->real, '/');
	folder->read_only_reason = "it is not a regular file";
	return 0;
}

static int open_anchors(struct folder *folder, const char *real,
			const struct store_options *options, struct diag *why)
{
	SCOPED_STRING home = parent_of(real);
	SCOPED_STRING project = options->root ? realpath(options->root, NULL) : xstrdup(home);

	if (!project)
		return diag_errno(why, "cannot use the root '%s'", options->root);
	if (!filepath_below(project, home))
		return diag_fail(why, EINVAL, "not inside the root '%s'", options->root);

	int err = locator_open(&folder->locator, home, project, options->mountpoint);

	return err ? fail_with_errno(why, -err) : 0;
}

static void choose_label_prefix(struct folder *folder, const char *path)
{
	const char *prefix = arena_copy(&folder->arena, path, filepath_folder_length(path));
	SCOPED_STRING typed_home = realpath(*prefix ? prefix : ".", NULL);

	if (text_equal(typed_home, folder->locator.anchors[ANCHOR_HOME].path))
		folder->label_prefix = prefix;
}

static int open_regular(struct folder *folder, const char *path, const char *real,
			const struct store_options *options, struct diag *why)
{
	int err = open_anchors(folder, real, options, why);

	if (err)
		return err;
	folder->given = add_file(folder, real, (uint64_t)folder->status.st_size);
	folder->given->part.path = path_in_project(folder, real);
	choose_label_prefix(folder, path);

	struct lock_holder holder;

	folder->is_ours = lock_is_held(real, &holder) && holder.pid == getpid();
	folder->read_only_reason = folder_obstacle(folder, folder->given);
	return 0;
}

static int open_overlaid(struct folder *folder, const struct store_options *options,
			 struct diag *why)
{
	SCOPED_STRING project = options->root ? realpath(options->root, NULL) : NULL;

	if (options->root && !project)
		return diag_errno(why, "cannot use the root '%s'", options->root);

	SCOPED_STRING real = locator_open_overlay(&folder->locator, options->overlay, project);

	if (!real || !locator_covered(&folder->locator, real))
		return diag_fail(why, ENOENT, "no such file in that revision");
	if (!filepath_below(project_folder(folder), real))
		return diag_fail(why, EINVAL, "not inside the root '%s'", options->root);
	folder->given = add_file(folder, real, 0);
	folder->given->part.path = path_in_project(folder, real);
	folder->status = (struct stat){ .st_mode = S_IFREG | 0644,
					.st_size = (off_t)folder->given->part.size };
	folder->read_only_reason = "it is in a revision";
	return folder->given->fault ? diag_fail(why, EIO, "%s", folder->given->fault) : 0;
}

static int open_given(struct folder *folder, const char *path, const struct store_options *options,
		      struct diag *why)
{
	if (options->overlay)
		return open_overlaid(folder, options, why);
	if (stat(path, &folder->status) != 0)
		return fail_with_errno(why, errno);
	if (S_ISDIR(folder->status.st_mode))
		return diag_fail(why, EISDIR, "it is a directory; expected the project's file");

	/* A here-document is a regular file, but one without a name. */
	SCOPED_STRING real = S_ISREG(folder->status.st_mode) ? realpath(path, NULL) : NULL;

	if (real)
		return open_regular(folder, path, real, options, why);
	if (options->standalone)
		return open_piped(folder, path, why);
	return diag_fail(why, EINVAL, "not a regular file");
}

int folder_open(const char *path, const struct store_options *options, struct folder **opened,
		struct diag *why)
{
	struct folder *folder = *opened = xcalloc(1, sizeof(*folder));

	pthread_mutex_init(&folder->lock, NULL);
	folder->standalone = options->standalone;

	int err = open_given(folder, path, options, why);

	if (!err)
		folder->given->part.label = arena_string(&folder->arena, path);
	return err;
}

static int read_status(struct folder *folder, const char *real)
{
	int fd = locator_open_file(&folder->locator, real);

	if (fd < 0)
		return fd;
	fstat(fd, &folder->status);
	close(fd);
	return 0;
}

int folder_reopen(const struct folder *like, struct folder **opened, struct diag *why)
{
	struct folder *folder = *opened = xcalloc(1, sizeof(*folder));

	pthread_mutex_init(&folder->lock, NULL);
	locator_copy(&folder->locator, &like->locator);

	int err = like->locator.overlay ? 0 : read_status(folder, like->given->real);

	if (err)
		return fail_with_errno(why, -err);
	folder->given = add_file(folder, like->given->real, (uint64_t)folder->status.st_size);
	folder->given->part.path = arena_string(&folder->arena, like->given->part.path);
	folder->given->part.label = arena_string(&folder->arena, like->given->part.label);
	folder->label_prefix =
		like->label_prefix ? arena_string(&folder->arena, like->label_prefix) : NULL;
	folder->read_only_reason = like->read_only_reason;
	folder->is_ours = like->is_ours;
	folder_copy_unwritten(folder, like);
	return 0;
}

void folder_free(struct folder *folder)
{
	if (!folder)
		return;
	map_each (slot, &folder->files)
		free(((struct host_file *)slot->value)->conflict_name);
	list_each (struct host_file, file, &folder->placed) {
		buffer_release(&file->held);
		if (file->part.is_absent)
			free(file->conflict_name);
	}
	list_release(&folder->placed);
	list_release(&folder->layout_log);
	map_release(&folder->leaving);
	map_release(&folder->made_folders);
	map_release(&folder->missed);
	pthread_mutex_destroy(&folder->lock);
	locator_release(&folder->locator);
	buffer_release(&folder->piped);
	map_release(&folder->files);
	map_release(&folder->resolved);
	arena_release(&folder->arena);
	free(folder);
}

struct part *folder_given_part(const struct folder *folder)
{
	return &folder->given->part;
}

const char *folder_given_path(const struct folder *folder)
{
	return folder->locator.overlay ? folder->given->part.label : folder->given->real;
}

/* A copy, so that a save in another thread cannot change it under the caller. */
const struct stat *folder_status(struct folder *folder)
{
	pthread_mutex_lock(&folder->lock);
	folder->status_copy = folder->status;
	pthread_mutex_unlock(&folder->lock);
	return &folder->status_copy;
}

const char *folder_read_only_reason(const struct folder *folder)
{
	return folder->read_only_reason;
}

struct host_file *folder_add_file(struct folder *folder, const char *real, uint64_t size)
{
	struct host_file *file = add_file(folder, real, size);

	file->part.path = path_in_project(folder, real);
	file->part.label = label_of(folder, file->real);
	file->part.outside = !filepath_below(project_folder(folder), real);
	return file;
}

struct host_file *folder_find_exact(struct folder *folder, const char *start, const char *path)
{
	uint64_t size = 0;
	struct host_file *file = folder_find_unwritten(folder, start, path);
	SCOPED_STRING real = file ? NULL : locator_find(&folder->locator, start, path, &size);

	if (!real || map_get(&folder->leaving, real))
		return file;
	file = map_get(&folder->files, real);
	return file ? file : folder_add_file(folder, real, size);
}

static struct host_file *find_from(struct folder *folder, const char *start, const char *path)
{
	SCOPED_STRING decoded = filepath_decoded(path);
	struct host_file *file = folder_find_exact(folder, start, decoded);

	return file || text_equal(decoded, path) ? file : folder_find_exact(folder, start, path);
}

/* Exporters write "/x" and file:///x for a file of the project, so the host's root comes last. */
static struct host_file *find(struct folder *folder, const char *beside, const char *path)
{
	struct host_file *file = find_from(folder, beside, path);
	const char *tried = beside;

	for (size_t i = 0; i < ANCHOR_COUNT && !file && path[0] == '/'; i++) {
		const char *start = folder->locator.anchors[i].path;

		if (!text_equal(start, tried))
			file = find_from(folder, start, path);
		tried = start;
	}
	return file;
}

struct part *folder_resolve(struct folder *folder, const struct part *from, const char *path)
{
	if (folder->standalone)
		return NULL;

	SCOPED_STRING beside = parent_of(((const struct host_file *)from)->real);
	SCOPED_STRING key = xasprintf("%s//%s", beside, path); /* no real path holds "//" */
	struct host_file *file = map_get(&folder->resolved, key);

	if (file)
		return &file->part;
	file = find(folder, beside, path);
	if (!file && !map_get(&folder->missed, key))
		map_put(&folder->missed, arena_string(&folder->arena, key),
			arena_string(&folder->arena, beside));
	if (!file)
		return NULL; /* it is looked for again, since it may yet appear */
	map_put(&folder->resolved, arena_string(&folder->arena, key), file);
	return &file->part;
}

static struct host_file *find_again(struct folder *folder, const char *key, const char *beside)
{
	return find(folder, beside, key + strlen(beside) + strlen("//"));
}

void folder_forget_found(struct folder *folder)
{
	SCOPED(list) keys = { 0 };

	map_each (slot, &folder->missed) {
		const struct host_file *file = find_again(folder, slot->key, slot->value);

		if (file && file->is_placed)
			list_add(&keys, slot->key);
	}
	list_each (const char, key, &keys)
		map_remove(&folder->missed, key);
}

bool folder_finds_missing(struct folder *folder)
{
	map_each (slot, &folder->missed)
		if (find_again(folder, slot->key, slot->value))
			return true;
	return false;
}

int folder_home(const struct folder *folder)
{
	return folder->locator.anchors[ANCHOR_HOME].path ? folder->locator.anchors[ANCHOR_HOME].fd
							 : -1;
}
