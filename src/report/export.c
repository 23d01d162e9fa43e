#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/interrupt.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/progress.h"
#include "amlfs/report/output.h"

static int copy_part(struct tree *tree, struct part *part, int fd)
{
	SCOPED_STRING chunk = xmalloc(MEBIBYTE);

	for (uint64_t offset = 0;;) {
		ssize_t got = store_read_at(tree->project->store, part, chunk, MEBIBYTE, offset);
		int err = got > 0 ? file_write_all(fd, chunk, (size_t)got) : (int)got;

		if (err || !got)
			return err;
		offset += (uint64_t)got;
	}
}

static int export_leaf(struct tree *tree, struct entry *entry, int dir)
{
	struct part *part = tree_stored_part(entry);
	SCOPED(buffer) content = { 0 };
	struct diag why;
	int err = part ? 0 : tree_read(tree, entry, &content, &why);

	if (err)
		return err;
	if (entry->form == FORM_SYMLINK)
		return symlinkat(buffer_string(&content), dir, entry->name) ? -errno : 0;

	int fd = openat(dir, entry->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

	if (fd < 0)
		return -errno;
	err = part ? copy_part(tree, part, fd) : file_write_all(fd, content.data, content.size);
	return close(fd) && !err ? -errno : err;
}

static int open_directory(int dir, const char *name)
{
	return openat(dir, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

static int export_directory(struct tree *tree, struct entry *directory, int dir,
			    struct entry **failed)
{
	SCOPED(list) entries = { 0 };

	tree_list(tree, directory, &entries);
	list_each (struct entry, entry, &entries) {
		int err, inner;

		*failed = entry;
		if (interrupt_is_waiting()) {
			err = -EINTR;
		} else if (entry->form != FORM_DIRECTORY) {
			err = export_leaf(tree, entry, dir);
		} else if (mkdirat(dir, entry->name, 0777) ||
			   (inner = open_directory(dir, entry->name)) < 0) {
			err = -errno;
		} else {
			err = export_directory(tree, entry, inner, failed);
			close(inner);
		}
		if (err)
			return err;
	}
	return 0;
}

/* Remove what an export of `directory` has made, and nothing else. */
static void take_back(struct tree *tree, struct entry *directory, int dir)
{
	SCOPED(list) entries = { 0 };

	tree_list(tree, directory, &entries);
	list_each (struct entry, entry, &entries) {
		int inner = entry->form == FORM_DIRECTORY ? open_directory(dir, entry->name) : -1;

		if (inner >= 0) {
			take_back(tree, entry, inner);
			close(inner);
		}
		unlinkat(dir, entry->name, entry->form == FORM_DIRECTORY ? AT_REMOVEDIR : 0);
	}
}

static bool is_empty(DIR *folder)
{
	for (const struct dirent *item; (item = readdir(folder));)
		if (!text_equal(item->d_name, ".") && !text_equal(item->d_name, ".."))
			return false;
	return true;
}

static int export_into(struct tree *tree, DIR *folder, const char *path, struct diag *why)
{
	SCOPED(buffer) place = { 0 };
	struct entry *failed = NULL;

	if (!is_empty(folder))
		return diag_fail(why, ENOTEMPTY, "cannot export to '%s': it is not empty", path);

	int err = export_directory(tree, tree->root, dirfd(folder), &failed);

	if (!err)
		return 0;
	take_back(tree, tree->root, dirfd(folder));

	struct part *part = err == -EIO ? tree_stored_part(failed) : NULL;
	SCOPED(buffer) content = { 0 };

	/* Only reading a part whole tells what is wrong with it. */
	if (part && store_read(tree->project->store, part, &content, why) == -EIO)
		return diag_prefix(why, "cannot export to '%s': ", path);
	entry_add_path(&place, failed);
	return diag_fail(why, -err, "cannot export '%s/%s': %s", path, place.data, strerror(-err));
}

static int export_to(struct tree *tree, const char *path, struct diag *why)
{
	bool made = mkdir(path, 0777) == 0;
	DIR *folder = made || errno == EEXIST ? opendir(path) : NULL;

	if (!folder)
		return diag_errno(why, "cannot export to '%s'", path);

	int err = export_into(tree, folder, path, why);

	closedir(folder);
	if (err && made)
		rmdir(path);
	return err;
}

int tree_export(struct tree *tree, const char *path, struct diag *why)
{
	SHOW_PROGRESS("writing", path);
	interrupt_defer();

	int err = export_to(tree, path, why);

	interrupt_resume();
	return err;
}
