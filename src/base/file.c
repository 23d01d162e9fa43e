#include "amlfs/base/file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "amlfs/base/beside.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/interrupt.h"
#include "amlfs/base/map.h"
#include "amlfs/base/rights.h"
#include "amlfs/base/terminal.h"
#include "amlfs/base/text.h"

enum {
	CHUNK = 65536,
	SLICE = 4 << 20,
	SYMLINK_HOPS = 40
};

struct stretch {
	int fd;
	char *bytes;
	size_t size;
	off_t offset;
	bool is_read;
};

static void *read_stretch(void *context)
{
	struct stretch *stretch = context;

	stretch->is_read = pread(stretch->fd, stretch->bytes, stretch->size, stretch->offset) ==
			   (ssize_t)stretch->size;
	return NULL;
}

/* Two cores clear and copy the pages in half the time. If it fails, nothing counts as read. */
static void read_in_halves(int fd, size_t size, struct buffer *out)
{
	char *bytes = buffer_reserve(out, size);
	struct stretch first = { fd, bytes, size / 2, 0, false };
	struct stretch second = { fd, bytes + first.size, size - first.size, (off_t)first.size,
				  false };
	struct beside beside;

	beside_start(&beside, read_stretch, &second);
	read_stretch(&first);
	beside_wait(&beside);

	bool is_read = first.is_read && second.is_read && lseek(fd, (off_t)size, SEEK_SET) >= 0;

	buffer_advance(out, is_read ? size : 0);
}

int file_read_all(int fd, size_t limit, struct buffer *out)
{
	struct stat status;
	size_t start = out->size;

	if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode)) {
		if ((uint64_t)status.st_size > limit)
			return -EFBIG;
		buffer_reserve(out, (size_t)status.st_size + 1);
		if (status.st_size > SLICE && lseek(fd, 0, SEEK_CUR) == 0)
			read_in_halves(fd, (size_t)status.st_size, out);
	}
	for (;;) {
		char *end = buffer_reserve(out, out->capacity > out->size + 1 ? 1 : CHUNK);
		ssize_t got = read(fd, end, out->capacity - out->size - 1);

		if (got < 0 && errno == EINTR)
			continue;
		if (got <= 0)
			return got ? -errno : 0;
		buffer_advance(out, got);
		if (out->size - start > limit)
			return -EFBIG;
	}
}

int file_read(int dir, const char *path, size_t limit, struct buffer *out)
{
	int fd = openat(dir, path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return -errno;

	int err = file_read_all(fd, limit, out);

	close(fd);
	return err;
}

int file_write_all(int fd, const void *bytes, size_t size)
{
	const char *next = bytes;
	SCOPED(buffer) safe = { 0 };

	if (fd == STDOUT_FILENO && isatty(fd)) {
		terminal_add_text(&safe, bytes, size);
		next = safe.data;
		size = safe.size;
	}
	while (size) {
		ssize_t put = write(fd, next, size);

		if (put < 0 && errno == EINTR)
			continue;
		if (put < 0)
			return -errno;
		next += put;
		size -= put;
	}
	return 0;
}

void file_make_folders(const char *path, mode_t mode)
{
	for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
		SCOPED_STRING folder = xstrndup(path, (size_t)(slash - path));

		mkdir(folder, mode);
	}
}

bool file_is_disk_fault(int code)
{
	return code == ENOSPC || code == EDQUOT || code == EIO;
}

static int check_takes_files(int folder)
{
	struct stat status;

	if (fstat(folder, &status) || faccessat(folder, ".", W_OK, AT_EACCESS))
		return -errno;
	return status.st_nlink ? 0 : -ENOENT;
}

uint64_t file_free_space(int folder)
{
	struct statvfs disk;

	if (check_takes_files(folder) || fstatvfs(folder, &disk))
		return 0;
	/* Some filesystems do not count. */
	return disk.f_blocks ? (uint64_t)disk.f_bavail * disk.f_frsize : UINT64_MAX;
}

/* Only a try meets a quota. The file has no name, so nothing can be left of it. */
int file_check_room(int folder, uint64_t size)
{
	int err = check_takes_files(folder);

	if (err)
		return err;

	int fd = openat(folder, ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);

	err = fd < 0 || fallocate(fd, 0, 0, (off_t)size + 1) ? errno : 0;
	if (fd >= 0)
		close(fd);
	if (!err || file_is_disk_fault(err) || err == EFBIG)
		return -err;
	return file_free_space(folder) > size ? 0 : -ENOSPC;
}

/* The kernel grants O_NOATIME to the same: the owner, and who may act for any owner. */
static bool acts_as_owner(int folder, const char *name)
{
	int fd = openat(folder, name, O_RDONLY | O_NOATIME | O_NONBLOCK | O_CLOEXEC);

	if (fd >= 0)
		close(fd);
	return fd >= 0;
}

/* A rename asks only the folder, but a file that is write-protected is meant to stay. */
int file_check_replaceable(int folder, const char *name)
{
	struct statx file, home;

	if (faccessat(folder, name, W_OK, AT_EACCESS) || faccessat(folder, ".", W_OK, AT_EACCESS) ||
	    statx(folder, name, 0, STATX_TYPE, &file) ||
	    statx(folder, ".", 0, STATX_MODE | STATX_UID, &home))
		return -errno;
	if (file.stx_attributes & STATX_ATTR_MOUNT_ROOT)
		return -EBUSY;
	if ((file.stx_attributes | home.stx_attributes) & STATX_ATTR_APPEND)
		return -EPERM;
	if (home.stx_mode & S_ISVTX && home.stx_uid != geteuid() && !acts_as_owner(folder, name))
		return -EPERM;
	return 0;
}

/* The disk takes each slice while the next is copied, which leaves the final sync little to do. */
static int write_ahead(int fd, const char *bytes, size_t size)
{
	for (; size > SLICE; bytes += SLICE, size -= SLICE) {
		int err = file_write_all(fd, bytes, SLICE);

		if (err)
			return err;
		sync_file_range(fd, 0, 0, SYNC_FILE_RANGE_WRITE);
	}
	return file_write_all(fd, bytes, size);
}

/* Small pieces are gathered, since an edited document may have very many. */
static int write_rope(int fd, const struct rope *rope)
{
	SCOPED(buffer) gathered = { 0 };
	int err = 0;

	for (size_t i = 0; i < rope->count && !err; i++) {
		const struct rope_piece *piece = &rope->pieces[i];

		if (gathered.size + piece->size <= CHUNK) {
			buffer_add(&gathered, piece->bytes, piece->size);
			continue;
		}
		err = file_write_all(fd, gathered.data, gathered.size);
		buffer_resize(&gathered, 0);
		if (!err)
			err = write_ahead(fd, piece->bytes, piece->size);
	}
	return err ? err : file_write_all(fd, gathered.data, gathered.size);
}

/* After too many hops the result is still a symlink. */
static char *follow_symlinks(int dir, const char *path)
{
	char *current = xstrdup(path);
	char target[PATH_MAX];

	for (int hop = 0; hop < SYMLINK_HOPS; hop++) {
		ssize_t length = readlinkat(dir, current, target, sizeof(target) - 1);

		if (length <= 0)
			break;

		int folder = target[0] == '/' ? 0 : (int)filepath_folder_length(current);
		char *next = xasprintf("%.*s%.*s", folder, current, (int)length, target);

		free(current);
		current = next;
	}
	return current;
}

/* As far as we may: some are for root alone to set. */
static int copy_xattrs(int folder, const char *name, int to)
{
	SCOPED_STRING names = xmalloc(XATTR_LIST_MAX);
	SCOPED_STRING value = xmalloc(XATTR_SIZE_MAX);
	int from = openat(folder, name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	int err = 0;

	if (from < 0)
		return 0;

	ssize_t total = flistxattr(from, names, XATTR_LIST_MAX);

	for (ssize_t at = 0; at < total && !err; at += (ssize_t)strlen(names + at) + 1) {
		ssize_t size = fgetxattr(from, names + at, value, XATTR_SIZE_MAX);

		if (size >= 0 && !text_equal(names + at, ACL_ATTRIBUTE) &&
		    fsetxattr(to, names + at, value, size, 0) && file_is_disk_fault(errno))
			err = -errno;
	}
	close(from);
	return err;
}

static uint64_t look_of(const struct stat *status)
{
	int64_t signs[] = {
		(int64_t)status->st_ino, status->st_size,	 status->st_mtim.tv_sec,
		status->st_mtim.tv_nsec, status->st_ctim.tv_sec, status->st_ctim.tv_nsec
	};

	return hash_bytes(signs, sizeof(signs));
}

uint64_t file_look_at(int dir, const char *path)
{
	struct stat status;

	return fstatat(dir, path, &status, AT_SYMLINK_NOFOLLOW) == 0 ? look_of(&status) : 0;
}

static char *temporary_name(const char *name)
{
	return xasprintf(".%.*s.amlfs-new", (int)utf8_prefix(name, 200), name);
}

void file_remove_leftover(int folder, const char *name)
{
	SCOPED_STRING temporary = temporary_name(name);

	unlinkat(folder, temporary, 0);
}

static int write_temporary(struct replacement *replacement, const struct rope *content)
{
	int folder = replacement->folder;
	struct stat old, made = { 0 };
	bool exists = fstatat(folder, replacement->name, &old, AT_SYMLINK_NOFOLLOW) == 0;

	if (exists && !S_ISREG(old.st_mode))
		return S_ISLNK(old.st_mode) ? -ELOOP : S_ISDIR(old.st_mode) ? -EISDIR : -EINVAL;
	file_remove_leftover(folder, replacement->name);

	int fd = openat(folder, replacement->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
			exists ? 0600 : 0666);

	if (fd < 0)
		return -errno;

	int err = fstat(fd, &made) ? -errno : write_rope(fd, content);

	replacement->is_pending = true;
	replacement->inode = made.st_ino;
	if (!err && exists)
		err = copy_xattrs(folder, replacement->name, fd);
	if (!err && exists)
		err = rights_copy(folder, replacement->name, &old, fd);
	if (!err && fsync(fd) != 0)
		err = -errno;
	if (close(fd) != 0 && !err)
		err = -errno;
	return err;
}

int replacement_prepare(struct replacement *replacement, int dir, const char *path,
			const struct rope *content)
{
	SCOPED_STRING real = follow_symlinks(dir, path);
	SCOPED_STRING folder_path = filepath_folder(real);
	const char *name = text_after_last(real, '/');
	int folder = openat(dir, folder_path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (folder < 0)
		return -errno;
	interrupt_defer();
	*replacement = (struct replacement){ .folder = folder,
					     .name = xstrdup(name),
					     .temporary = temporary_name(name) };
	return write_temporary(replacement, content);
}

/* Another writer of the same file takes ours for a leftover, and puts its own there. */
static bool is_still_ours(const struct replacement *replacement)
{
	struct stat named;

	return replacement->is_pending &&
	       fstatat(replacement->folder, replacement->temporary, &named, AT_SYMLINK_NOFOLLOW) ==
		       0 &&
	       named.st_ino == replacement->inode;
}

int replacement_commit(struct replacement *replacement)
{
	int folder = replacement->folder;

	if (!is_still_ours(replacement))
		return -EBUSY;
	if (renameat(folder, replacement->temporary, folder, replacement->name) != 0)
		return -errno;
	replacement->is_pending = false;
	replacement->is_committed = true;
	return 0;
}

void replacement_release(struct replacement *replacement)
{
	if (!replacement->name)
		return;
	if (replacement->is_committed)
		fsync(replacement->folder);
	else if (is_still_ours(replacement))
		unlinkat(replacement->folder, replacement->temporary, 0);
	close(replacement->folder);
	free(replacement->name);
	free(replacement->temporary);
	*replacement = (struct replacement){ 0 };
	interrupt_resume();
}

int file_replace(int dir, const char *path, const struct rope *content, struct diag *why)
{
	SCOPED(replacement) replacement = { 0 };
	int err = replacement_prepare(&replacement, dir, path, content);

	if (!err)
		err = replacement_commit(&replacement);
	return err ? diag_fail(why, -err, "cannot write '%s': %s", path, strerror(-err)) : 0;
}
