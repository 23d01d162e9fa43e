#include <fcntl.h>
#include <sys/param.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "folder_state.h"

int folder_fail_too_large(struct diag *why, const struct part *part)
{
	return diag_fail(why, EFBIG, "%s: larger than the limit of %zu MiB", part->label,
			 LIMIT_DOCUMENT_SIZE / MEBIBYTE);
}

/* Its bytes, if they are not to be read from the disk. */
static const struct buffer *in_memory(const struct folder *folder, const struct host_file *file)
{
	if (file->is_unwritten)
		return &file->held;
	if (file->covering)
		return file->covering;
	return folder->piped.size ? &folder->piped : NULL;
}

static int read_whole(const struct folder *folder, const struct host_file *file, struct buffer *out)
{
	const struct buffer *held = in_memory(folder, file);

	if (held) {
		buffer_add(out, buffer_string(held), held->size);
		return 0;
	}

	int fd = locator_open_file(&folder->locator, file->real);

	if (fd < 0)
		return fd;

	int err = file_read_all(fd, LIMIT_DOCUMENT_SIZE, out);

	close(fd);
	return err;
}

int folder_read(struct folder *folder, struct part *part, struct buffer *out, struct diag *why)
{
	struct host_file *file = (struct host_file *)part;
	size_t start = out->size;

	if (file->fault)
		return diag_fail(why, EIO, "%s: %s", part->label, file->fault);

	int err = read_whole(folder, file, out);

	if (err) {
		buffer_resize(out, start);
		if (err == -EFBIG)
			return folder_fail_too_large(why, part);
		return diag_fail(why, -err, "%s: %s", part->label, strerror(-err));
	}

	struct fingerprint print = fingerprint_buffer(out, start);

	if (folder->is_ours && !part->outside && !folder_fingerprint(folder, part).taken)
		folder_remove_leftovers(folder, file);
	if (file != folder->given && !file->covering && !folder_fingerprint(folder, part).taken)
		part->obstacle = folder_obstacle(folder, file);
	part->size = print.size;
	pthread_mutex_lock(&folder->lock);
	/* Edits rest on the first reading, so a later one must not hide a conflict. */
	if (!file->known.taken)
		file->known = print;
	pthread_mutex_unlock(&folder->lock);
	return 0;
}

static ssize_t read_held_at(const struct buffer *held, void *bytes, size_t size, uint64_t offset)
{
	if (offset >= held->size)
		return 0;
	size = MIN(size, held->size - offset);
	memcpy(bytes, held->data + offset, size);
	return (ssize_t)size;
}

ssize_t folder_read_at(const struct folder *folder, const struct part *part, void *bytes,
		       size_t size, uint64_t offset)
{
	const struct buffer *held = in_memory(folder, (const struct host_file *)part);

	if (held)
		return read_held_at(held, bytes, size, offset);

	int fd = locator_open_file(&folder->locator, ((const struct host_file *)part)->real);

	if (fd < 0)
		return fd;

	ssize_t got = TEMP_FAILURE_RETRY(pread(fd, bytes, size, (off_t)offset));

	if (got < 0)
		got = -errno;
	close(fd);
	return got;
}

int folder_check_access(const struct folder *folder, const struct host_file *file)
{
	int parent = locator_open_parent(&folder->locator, file->real);

	if (parent < 0)
		return parent;

	int err = file_check_replaceable(parent, text_after_last(file->real, '/'));

	close(parent);
	return err;
}

const char *folder_obstacle(const struct folder *folder, const struct host_file *file)
{
	switch (-folder_check_access(folder, file)) {
	case 0:
		return NULL;
	case EROFS:
		return "it is on a read-only filesystem";
	case EBUSY:
		return "the file is a bind mount, which a save cannot replace; bind its folder instead";
	case EPERM:
		return "no permission to replace the file: it or its folder is immutable or append-only, or it is another user's in a sticky folder";
	default:
		return "no permission to write the file or its folder";
	}
}

struct fingerprint folder_fingerprint(struct folder *folder, const struct part *part)
{
	pthread_mutex_lock(&folder->lock);

	struct fingerprint known = ((const struct host_file *)part)->known;

	pthread_mutex_unlock(&folder->lock);
	return known;
}

/*
 * Only content can tell. Times move on a mere touch, and stand still for a write
 * in the same clock tick as our last save.
 */
int folder_check_unchanged(struct folder *folder, const struct host_file *file)
{
	struct fingerprint found = { 0 };
	int fd = locator_open_file(&folder->locator, file->real);

	if (fd < 0)
		return fd;

	int err = fingerprint_file(fd, &found);

	close(fd);
	if (err)
		return err;
	return fingerprint_equal(found, folder_fingerprint(folder, &file->part)) ? 0 : -ESTALE;
}
