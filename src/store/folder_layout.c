#include "folder_layout.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/limits.h"
#include "folder_state.h"

static const struct anchor *top_of(const struct folder *folder)
{
	return &folder->locator.anchors[ANCHOR_PROJECT];
}

/* Where `path` leads from `start` if no symlink is on the way. */
static char *joined(const char *start, const char *path)
{
	struct buffer real = { 0 };
	SCOPED_STRING names = xstrdup(path);

	buffer_puts(&real, start);
	for (char *rest = names; rest;) {
		const char *name = strsep(&rest, "/");

		if (text_equal(name, ".."))
			filepath_pop(&real);
		else if (*name && !text_equal(name, "."))
			filepath_push(&real, name);
	}
	return buffer_detach(&real);
}

struct host_file *folder_find_unwritten(const struct folder *folder, const char *start,
					const char *path)
{
	SCOPED_STRING real = folder->placed.count ? joined(start, path) : NULL;
	struct host_file *file = real ? map_get(&folder->files, real) : NULL;

	return file && file->is_unwritten ? file : NULL;
}

struct part *folder_part_at(struct folder *folder, const char *path)
{
	struct host_file *file =
		top_of(folder)->path ? folder_find_exact(folder, top_of(folder)->path, path) : NULL;

	return file ? &file->part : NULL;
}

static void toggle(struct folder *folder, struct host_file *file)
{
	file->part.is_absent = !file->part.is_absent;
	if (file->part.is_absent)
		map_remove(&folder->files, file->real);
	else
		map_put(&folder->files, file->real, file);
	if (file->part.is_absent && !file->is_unwritten)
		map_put(&folder->leaving, file->real, file);
	else if (map_get(&folder->leaving, file->real) == file)
		map_remove(&folder->leaving, file->real);
	map_release(&folder->resolved);
	folder_forget_found(folder);
}

void folder_place(struct folder *folder, struct part *part)
{
	struct host_file *file = (struct host_file *)part;

	if (!file->is_placed)
		list_add(&folder->placed, file);
	file->is_placed = true;
	list_add(&folder->layout_log, file);
	toggle(folder, file);
}

size_t folder_layout_mark(const struct folder *folder)
{
	return folder->layout_log.count;
}

void folder_layout_toggle(struct folder *folder, size_t index)
{
	toggle(folder, folder->layout_log.items[index]);
}

void folder_layout_forget(struct folder *folder, size_t mark)
{
	folder->layout_log.count = mark;
}

static int fail_to_make(struct diag *why, const char *path, int code)
{
	if (code == EEXIST)
		return refuse(why, EEXIST, "name-taken",
			      "the project's folder has '%s', which is never overwritten", path);
	return diag_fail(why, code, "cannot make '%s': %s", path, strerror(code));
}

/* References ignore letter case, so a file that differs only in that is in the way too. */
static int check_free(struct folder *folder, const char *path, const char *real)
{
	const char *mountpoint = folder->locator.mountpoint;

	if (!filepath_below(top_of(folder)->path, real) ||
	    (mountpoint && filepath_below(mountpoint, real) &&
	     !filepath_below(mountpoint, top_of(folder)->path)))
		return -EPERM;
	if (folder_part_at(folder, path))
		return -EEXIST;
	list_each (const struct host_file, file, &folder->placed)
		if (!file->part.is_absent &&
		    (filepath_below(file->real, real) || filepath_below(real, file->real)))
			return -EEXIST;

	int parent = locator_open_parent(&folder->locator, real);

	if (parent < 0)
		return parent == -ENOENT ? 0 : parent;

	bool exists = !faccessat(parent, text_after_last(real, '/'), F_OK, AT_SYMLINK_NOFOLLOW);
	int err = exists ? -EEXIST : errno == ENOENT ? 0 : -errno;

	close(parent);
	return err;
}

static struct host_file *add_unwritten(struct folder *folder, const char *real,
				       const struct buffer *content)
{
	struct host_file *file = folder_add_file(folder, real, content->size);

	buffer_assign(&file->held, content);
	file->known = fingerprint_buffer(content, 0);
	file->is_unwritten = file->part.is_absent = true;
	folder_place(folder, &file->part);
	return file;
}

int folder_put(struct folder *folder, const char *path, const struct buffer *content,
	       struct part **made, struct diag *why)
{
	if (folder->standalone)
		return fail_to_make(why, path, EROFS);

	SCOPED_STRING real = joined(top_of(folder)->path, path);
	int err = content->size > LIMIT_DOCUMENT_SIZE ? -EFBIG : check_free(folder, path, real);

	if (err)
		return fail_to_make(why, path, -err);
	*made = &add_unwritten(folder, real, content)->part;
	return 0;
}

void folder_copy_unwritten(struct folder *folder, const struct folder *like)
{
	list_each (const struct host_file, file, &like->placed)
		if (file->is_unwritten && !file->part.is_absent)
			add_unwritten(folder, file->real, &file->held);
}

/* Make the missing folders above `real`, and open the last. Returns it, or -errno. */
static int make_parent(struct folder *folder, const char *real)
{
	int parent = locator_open_parent(&folder->locator, real);
	SCOPED_STRING above = xstrndup(real, filepath_folder_length(real) - 1);

	if (parent != -ENOENT || text_is_empty(filepath_below(top_of(folder)->path, above)))
		return parent;

	int outer = make_parent(folder, above);

	if (outer < 0)
		return outer;

	int err = mkdirat(outer, text_after_last(above, '/'), 0777) ? -errno : 0;
	int readable = openat(outer, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (readable >= 0) {
		fsync(readable);
		close(readable);
	}
	close(outer);
	if (err)
		return err;
	map_put(&folder->made_folders, arena_string(&folder->arena, above), folder);
	return locator_open_parent(&folder->locator, real);
}

static int remove_at(const struct folder *folder, const char *real, int flags)
{
	int parent = locator_open_parent(&folder->locator, real);

	if (parent < 0)
		return parent;

	int err = unlinkat(parent, text_after_last(real, '/'), flags) ? -errno : 0;

	close(parent);
	return err;
}

static void remove_made_folders(struct folder *folder, const char *real)
{
	SCOPED(buffer) above = { 0 };

	buffer_puts(&above, real);
	for (filepath_pop(&above); map_get(&folder->made_folders, above.data) &&
				   !remove_at(folder, above.data, AT_REMOVEDIR);
	     filepath_pop(&above))
		map_remove(&folder->made_folders, above.data);
}

/* The file appears whole, and only where there is none. */
static int create(int parent, const char *name, const struct buffer *bytes)
{
	SCOPED(replacement) new = { 0 };
	SCOPED(rope) content = { 0 };

	if (!faccessat(parent, name, F_OK, AT_SYMLINK_NOFOLLOW))
		return -EEXIST;
	rope_borrow(&content, bytes->data, bytes->size);

	int err = replacement_prepare(&new, parent, name, &content);

	if (err)
		return err;
	/* Some network filesystems have no such rename, but have links. */
	if (renameat2(new.folder, new.temporary, parent, name, RENAME_NOREPLACE) &&
	    (errno != EINVAL || linkat(new.folder, new.temporary, parent, name, 0)))
		return -errno;
	fsync(new.folder);
	return 0;
}

static int write_new(struct folder *folder, struct host_file *file, struct diag *why)
{
	int parent = make_parent(folder, file->real);
	int err =
		parent < 0 ? parent : create(parent, text_after_last(file->real, '/'), &file->held);

	if (parent >= 0)
		close(parent);
	if (err) {
		remove_made_folders(folder, file->real);
		return fail_to_make(why, file->part.path, -err);
	}
	file->is_unwritten = false;
	file->look = folder_look_at(folder, file);
	buffer_release(&file->held);
	folder_forget_watches(folder);
	return 0;
}

/* Its bytes are held, so that it can come back. What another program has changed stays. */
static void take_off_disk(struct folder *folder, struct host_file *file)
{
	SCOPED(buffer) bytes = { 0 };
	struct diag ignored;

	if (map_get(&folder->leaving, file->real) == file)
		map_remove(&folder->leaving, file->real);
	if (folder_read(folder, &file->part, &bytes, &ignored) ||
	    folder_check_unchanged(folder, file) || remove_at(folder, file->real, 0))
		return;
	buffer_assign(&file->held, &bytes);
	file->is_unwritten = true;
	remove_made_folders(folder, file->real);
}

void folder_list_pending_files(const struct folder *folder, struct list *parts)
{
	list_each (const struct host_file, file, &folder->placed)
		if (file->part.is_absent ? map_get(&folder->leaving, file->real) == file
					 : file->is_unwritten)
			list_add(parts, &file->part);
}

int folder_write_new_files(struct folder *folder, struct diag *why)
{
	SCOPED(list) written = { 0 };
	int err = 0;

	list_each (struct host_file, file, &folder->placed) {
		if (err || !file->is_unwritten || file->part.is_absent)
			continue;
		err = write_new(folder, file, why);
		if (!err)
			list_add(&written, file);
	}
	list_each (struct host_file, file, &written)
		if (err)
			take_off_disk(folder, file);
	return err;
}

void folder_remove_old_files(struct folder *folder)
{
	/* After a conflict, the other program's version may still name them. */
	list_each (struct host_file, file, &folder->placed)
		if (map_get(&folder->leaving, file->real) == file && !folder->is_diverted)
			take_off_disk(folder, file);
}

void folder_clean_up(struct folder *folder, const char *path)
{
	SCOPED_STRING real = joined(top_of(folder)->path, path);

	if (!text_is_empty(filepath_below(top_of(folder)->path, real)))
		folder_remove_leftovers(folder, &(struct host_file){ .real = real });
}
