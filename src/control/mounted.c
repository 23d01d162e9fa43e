#include "amlfs/control/mounted.h"

#include <fcntl.h>
#include <libgen.h>
#include <mntent.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/progress.h"
#include "amlfs/fuse/server.h"

static bool holds(const char *mountpoint, const char *path)
{
	size_t length = strlen(mountpoint);

	return text_starts_with(path, mountpoint) && (path[length] == '/' || !path[length]);
}

static bool is_around(const struct mntent *mount, const char *path)
{
	return holds(mount->mnt_dir, path);
}

static bool writes(const struct mntent *mount, const char *project)
{
	return text_equal(mount->mnt_fsname, project) && hasmntopt(mount, MNTOPT_RW);
}

static bool is_at(const struct mntent *mount, const char *mountpoint)
{
	return text_equal(mount->mnt_dir, mountpoint);
}

enum mount_field {
	ITS_MOUNTPOINT,
	ITS_PROJECT
};

/* One field of the innermost of our mounts that fits. */
static char *find_mount(bool (*fits)(const struct mntent *mount, const char *path),
			const char *path, enum mount_field field)
{
	FILE *table = setmntent("/proc/self/mounts", "re");
	char line[1 << 16], *answer = NULL;
	SCOPED_STRING found = NULL;
	struct mntent mount;

	while (table && getmntent_r(table, &mount, line, sizeof(line))) {
		if (text_equal(mount.mnt_type, SERVER_FS_TYPE) && fits(&mount, path) &&
		    (!found || holds(found, mount.mnt_dir))) {
			free(found);
			found = xstrdup(mount.mnt_dir);
			free(answer);
			answer = xstrdup(field == ITS_PROJECT ? mount.mnt_fsname : found);
		}
	}
	if (table)
		endmntent(table);
	return answer;
}

char *mounted_holder(const char *path)
{
	return find_mount(is_around, path, ITS_MOUNTPOINT);
}

char *mounted_writer_of(const char *project)
{
	return find_mount(writes, project, ITS_MOUNTPOINT);
}

void mounted_list_written(struct list *projects)
{
	FILE *table = setmntent("/proc/self/mounts", "re");
	char line[1 << 16];
	struct mntent mount;

	while (table && getmntent_r(table, &mount, line, sizeof(line)))
		if (text_equal(mount.mnt_type, SERVER_FS_TYPE) && hasmntopt(&mount, MNTOPT_RW))
			list_add(projects, xstrdup(mount.mnt_fsname));
	if (table)
		endmntent(table);
}

char *mounted_project(const char *mountpoint)
{
	return find_mount(is_at, mountpoint, ITS_PROJECT);
}

/* The real path of its folder, and its last component as it is; or NULL. */
static char *in_real_folder(const char *path)
{
	SCOPED_STRING for_folder = xstrdup(path);
	SCOPED_STRING for_name = xstrdup(path);
	SCOPED_STRING folder = realpath(dirname(for_folder), NULL);

	return folder ? xasprintf("%s/%s", folder[1] ? folder : "", basename(for_name)) : NULL;
}

char *mounted_real_path(const char *path)
{
	char *real = realpath(path, NULL);

	return real ? real : in_real_folder(path);
}

/* `real` may be NULL. */
static char *from_root(const char *mountpoint, const char *real)
{
	if (!real || !holds(mountpoint, real))
		return NULL;
	return xstrdup(real[strlen(mountpoint)] ? real + strlen(mountpoint) : "/");
}

char *mounted_tree_path(const char *mountpoint, const char *path)
{
	struct stat status;

	if (lstat(path, &status) != 0)
		return NULL;

	SCOPED_STRING link = S_ISLNK(status.st_mode) ? in_real_folder(path) : NULL;
	SCOPED_STRING real = realpath(path, NULL);
	char *own = from_root(mountpoint, link);

	return own ? own : from_root(mountpoint, real);
}

char *mounted_find(const char *path)
{
	SCOPED_STRING real = mounted_real_path(text_or(path, "."));
	char *mountpoint = real ? mounted_holder(real) : NULL;

	if (!mountpoint && path)
		diag_print("not an amlfs mount: '%s'", path);
	else if (!mountpoint)
		diag_print("the working directory is in no amlfs mount; name one");
	return mountpoint;
}

static int unreachable(const char *mountpoint, int code, struct diag *why)
{
	if (code == ENOTCONN || code == ECONNABORTED)
		return diag_fail(why, ENOTCONN, "the mount on '%s' is dead", mountpoint);
	return diag_fail(why, code, "cannot reach the mount on '%s': %s", mountpoint,
			 strerror(code));
}

int mounted_read(const char *mountpoint, const char *name, struct buffer *out, struct diag *why)
{
	SCOPED_STRING path = xasprintf("%s/" ADMIN_NAME "/%s", mountpoint, name);
	int err = file_read(AT_FDCWD, path, LIMIT_DOCUMENT_SIZE, out);

	return err ? unreachable(mountpoint, -err, why) : 0;
}

int mounted_command(const char *mountpoint, const char *command, struct buffer *reply,
		    struct diag *why)
{
	return mounted_send(mountpoint, command, strlen(command), reply, why);
}

int mounted_send(const char *mountpoint, const char *bytes, size_t size, struct buffer *reply,
		 struct diag *why)
{
	SHOW_PROGRESS("waiting for the mount on", mountpoint);
	SCOPED_STRING path = xasprintf("%s/" ADMIN_NAME "/control", mountpoint);
	int control = open(path, O_RDWR | O_CLOEXEC);

	if (control < 0 && errno == EROFS)
		return diag_fail(why, EROFS, "the mount on '%s' is read-only", mountpoint);
	if (control < 0)
		return unreachable(mountpoint, errno, why);

	int err = file_write_all(control, bytes, size);

	lseek(control, 0, SEEK_SET);
	file_read_all(control, LIMIT_DOCUMENT_SIZE, reply);
	close(control);
	if (err && !reply->size)
		return unreachable(mountpoint, -err, why);
	if (!err)
		return 0;

	/* The reason is the last line. */
	buffer_resize(reply, reply->size - 1);

	const char *reason = text_after_last(reply->data, '\n');

	diag_fail(why, EIO, "%s", reason);
	buffer_resize(reply, (size_t)(reason - reply->data));
	return -EIO;
}

bool mounted_reply_lacks(const struct buffer *reply)
{
	return text_starts_with(buffer_string(reply), NOT_SAVED) ||
	       strstr(buffer_string(reply), "\n" NOT_SAVED);
}
