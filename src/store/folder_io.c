#include <fcntl.h>
#include <sys/param.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "folder_state.h"

/* A file that is to be written. */
struct plan {
	struct fingerprint print; /* of its new content; not taken if that is the old */
	uint64_t look;		  /* just before its old content was verified */
};

static int fail_too_large(struct diag *why, const struct part *part)
{
	return diag_fail(why, EFBIG, "%s: larger than the limit of %zu MiB", part->label,
			 LIMIT_DOCUMENT_SIZE / MEBIBYTE);
}

static int read_whole(const struct folder *folder, const struct host_file *file, struct buffer *out)
{
	if (folder->piped.size) {
		buffer_add(out, folder->piped.data, folder->piped.size);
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
	int err = read_whole(folder, file, out);

	if (err) {
		buffer_resize(out, start);
		if (err == -EFBIG)
			return fail_too_large(why, part);
		return diag_fail(why, -err, "%s: %s", part->label, strerror(-err));
	}

	struct fingerprint print = fingerprint_buffer(out, start);

	if (folder->is_ours && !part->outside && !folder_fingerprint(folder, part).taken)
		folder_remove_leftovers(folder, file);
	if (file != folder->given && !folder_fingerprint(folder, part).taken)
		part->is_protected = folder_check_access(folder, file) != 0;
	part->size = print.size;
	pthread_mutex_lock(&folder->lock);
	/* Edits rest on the first reading, so a later one must not hide a conflict. */
	if (!file->known.taken)
		file->known = print;
	pthread_mutex_unlock(&folder->lock);
	return 0;
}

static ssize_t read_piped_at(const struct buffer *piped, void *bytes, size_t size, uint64_t offset)
{
	if (offset >= piped->size)
		return 0;
	size = MIN(size, piped->size - offset);
	memcpy(bytes, piped->data + offset, size);
	return (ssize_t)size;
}

ssize_t folder_read_at(const struct folder *folder, const struct part *part, void *bytes,
		       size_t size, uint64_t offset)
{
	if (folder->piped.size)
		return read_piped_at(&folder->piped, bytes, size, offset);

	int fd = locator_open_file(&folder->locator, ((const struct host_file *)part)->real);

	if (fd < 0)
		return fd;

	ssize_t got = TEMP_FAILURE_RETRY(pread(fd, bytes, size, (off_t)offset));

	if (got < 0)
		got = -errno;
	close(fd);
	return got;
}

/* A rename asks only the folder, but a file that is write-protected is meant to stay. */
int folder_check_access(const struct folder *folder, const struct host_file *file)
{
	int parent = locator_open_parent(&folder->locator, file->real);
	int err = 0;

	if (parent < 0)
		return parent;
	if (faccessat(parent, text_after_last(file->real, '/'), W_OK, AT_EACCESS) != 0 ||
	    faccessat(parent, ".", W_OK, AT_EACCESS) != 0)
		err = -errno;
	close(parent);
	return err;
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

static int fail_to_write(struct diag *why, const struct part *part, int err)
{
	if (err == -ESTALE || err == -ENOENT)
		return diag_fail(why, ESTALE, "%s: %s by another program", part->label,
				 err == -ESTALE ? "changed" : "removed");
	return diag_fail(why, -err, "%s: cannot write: %s", part->label, strerror(-err));
}

static int check_replaceable(struct folder *folder, const struct part_content *change,
			     struct diag *why)
{
	const struct part *part = change->part;
	const struct host_file *file = (const struct host_file *)part;

	if (change->content.size > LIMIT_DOCUMENT_SIZE)
		return fail_too_large(why, part);
	if (part->outside)
		return diag_fail(why, EROFS, "%s: outside the project's folder", part->label);
	if (!folder_fingerprint(folder, &file->part).taken)
		return diag_fail(why, EINVAL, "%s: saved without having been read", part->label);

	if (folder->is_diverted)
		return 0;

	int err = folder_check_unchanged(folder, file);

	if (!err)
		err = folder_check_access(folder, file);
	return err ? fail_to_write(why, part, err) : 0;
}

static int write_beside(const struct folder *folder, struct host_file *file, int parent,
			const struct rope *content)
{
	bool is_first = !file->conflict_name;
	int err = is_first ? folder_claim_conflict_name(folder, file, parent) : 0;
	struct diag why;

	if (err)
		return err;
	err = file_replace(parent, file->conflict_name, content, &why);
	if (err && is_first) {
		unlinkat(parent, file->conflict_name, 0);
		free(file->conflict_name);
		file->conflict_name = NULL;
	}
	return err;
}

static int replace(struct folder *folder, const struct part_content *change,
		   const struct plan *plan, struct diag *why)
{
	struct fingerprint print = plan->print;
	struct host_file *file = (struct host_file *)change->part;
	const char *name = text_after_last(file->real, '/');
	int parent = locator_open_parent(&folder->locator, file->real);
	struct stat status;

	if (parent < 0)
		return fail_to_write(why, &file->part, parent);

	int err = folder->is_diverted
			  ? write_beside(folder, file, parent, &change->content)
			  : file_replace_unchanged(parent, name, plan->look, &change->content, why);
	bool has_status = fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) == 0;

	close(parent);
	if (err)
		return fail_to_write(why, &file->part, err);
	folder->has_conflict_file |= folder->is_diverted;
	file->part.size = print.size;
	file->look = has_status && (uint64_t)status.st_size == print.size
			     ? folder_look_at(folder, file)
			     : 0;
	pthread_mutex_lock(&folder->lock);
	file->known = print;
	if (file == folder->given && has_status)
		folder->status = status;
	pthread_mutex_unlock(&folder->lock);
	return 0;
}

int folder_save(struct folder *folder, const struct part_content *contents, size_t count,
		struct diag *why)
{
	struct plan *plans = xcalloc(count, sizeof(*plans));
	int err = 0;

	for (size_t i = 0; i < count && !err; i++) {
		const struct host_file *file = (const struct host_file *)contents[i].part;
		struct fingerprint print = fingerprint_rope(&contents[i].content);

		if (fingerprint_equal(print, folder_fingerprint(folder, &file->part)))
			continue;
		plans[i] = (struct plan){ print, folder_look_at(folder, file) };
		err = check_replaceable(folder, &contents[i], why);
	}
	for (size_t i = 0; i < count && !err; i++)
		if (plans[i].print.taken)
			err = replace(folder, &contents[i], &plans[i], why);
	free(plans);
	/* Nothing has gone beside the files yet, and they may be back by the next try. */
	if (err && !folder->has_conflict_file)
		folder->is_diverted = false;
	return err;
}
