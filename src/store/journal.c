#include "amlfs/store/journal.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/map.h"
#include "amlfs/base/rights.h"
#include "amlfs/base/text.h"
#include "journal_format.h"

enum {
	KEPT_LIMIT = 1000
};

struct journal {
	int folder, file;
	char *path;
	const char *name;
	struct stat project;
	struct buffer pending;
	uint64_t chain;	  /* the checksum of the last record added */
	uint64_t written; /* the size of the file */
	bool is_adopted, needs_sync, is_new;
};

struct journal *journal_new(const struct store *store)
{
	struct journal *journal = xcalloc(1, sizeof(*journal));

	journal->folder = fcntl(store_home(store), F_DUPFD_CLOEXEC, 0);
	journal->file = -1;
	journal->path = xasprintf("%s" JOURNAL_SUFFIX, store_path(store));
	journal->name = text_after_last(journal->path, '/');
	journal->project = *store_status(store);
	journal->project.st_mode = (journal->project.st_mode & 0666) | 0600;
	return journal;
}

void journal_move_home(struct journal *journal, const struct store *store)
{
	if (journal->file < 0 && !journal->is_adopted)
		dup3(store_home(store), journal->folder, O_CLOEXEC);
}

/* NULL if the user has none. */
static char *state_folder(void)
{
	const char *state = text_or(getenv("XDG_STATE_HOME"), "");
	const char *home = text_or(getenv("HOME"), "");

	if (*state == '/')
		return xasprintf("%s/amlfs", state);
	return *home == '/' ? xasprintf("%s/.local/state/amlfs", home) : NULL;
}

/* Empty if there is no place for one. */
static char *spare_path(const char *real, const char *mountpoint)
{
	SCOPED_STRING folder = state_folder();

	if (!folder || (mountpoint && filepath_below(mountpoint, folder)))
		return xstrdup("");
	return xasprintf("%s/%016" PRIx64 JOURNAL_SUFFIX, folder, hash_string(real));
}

struct journal *journal_new_spare(const struct store *store, const char *mountpoint)
{
	struct journal *spare = xcalloc(1, sizeof(*spare));

	spare->folder = AT_FDCWD;
	spare->file = -1;
	spare->name = spare->path = spare_path(store_path(store), mountpoint);
	return spare;
}

bool journal_is_waiting(const char *project)
{
	SCOPED_STRING real = realpath(project, NULL);

	if (!real)
		return false;

	SCOPED_STRING beside = xasprintf("%s" JOURNAL_SUFFIX, real);
	SCOPED_STRING spare = spare_path(real, NULL);
	struct stat status;

	return lstat(beside, &status) == 0 || lstat(spare, &status) == 0;
}

void journal_free(struct journal *journal)
{
	journal_sync(journal);
	if (journal->file >= 0)
		close(journal->file);
	if (journal->folder >= 0)
		close(journal->folder);
	buffer_release(&journal->pending);
	free(journal->path);
	free(journal);
}

const char *journal_path(const struct journal *journal)
{
	return journal->path;
}

bool journal_exists(const struct journal *journal)
{
	struct stat status;

	return fstatat(journal->folder, journal->name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

int journal_read(const struct journal *journal, struct journal_contents *contents, struct diag *why)
{
	int fd = openat(journal->folder, journal->name,
			O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	int err = fd < 0 ? -errno : file_read_all(fd, LIMIT_DOCUMENT_SIZE, &contents->bytes);

	if (fd >= 0)
		close(fd);
	if (err)
		return diag_fail(why, journal_exists(journal) ? EIO : ENOENT, "%s", strerror(-err));
	return journal_parse(contents, why);
}

void journal_adopt(struct journal *journal)
{
	journal->is_adopted = true;
}

bool journal_is_adopted(const struct journal *journal)
{
	return journal->is_adopted;
}

int journal_set_aside(struct journal *journal, struct buffer *path)
{
	for (int number = 1; number < KEPT_LIMIT; number++) {
		SCOPED_STRING kept = number > 1 ? xasprintf("%s.kept%d", journal->path, number)
						: xasprintf("%s.kept", journal->path);
		const char *name = kept + (journal->name - journal->path);

		if (faccessat(journal->folder, name, F_OK, AT_SYMLINK_NOFOLLOW) == 0)
			continue;
		buffer_puts(path, kept);
		return renameat(journal->folder, journal->name, journal->folder, name) ? -errno : 0;
	}
	return -EEXIST;
}

void journal_add(struct journal *journal, const struct buffer *record)
{
	if (!journal->written && !journal->pending.size)
		journal_format_header(&journal->pending, false);
	journal->chain = journal_format_record(&journal->pending, journal->chain, record);
}

int journal_allow_files(struct journal *journal)
{
	SCOPED(buffer) header = { 0 };

	journal_format_header(&header, true);
	if (journal->written)
		return pwrite(journal->file, header.data, header.size, 0) < 0 ? -errno : 0;
	if (journal->pending.size)
		memcpy(journal->pending.data, header.data, header.size);
	else
		buffer_assign(&journal->pending, &header);
	return 0;
}

uint64_t journal_size(const struct journal *journal)
{
	return journal->written + journal->pending.size;
}

static int open_folder(const struct journal *journal)
{
	SCOPED_STRING path = filepath_folder(journal->name);

	return openat(journal->folder, path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

int journal_check_room(const struct journal *journal, uint64_t more)
{
	if (!*journal->name)
		return -ENOENT;
	file_make_folders(journal->name, 0700);

	int folder = open_folder(journal);
	int err = folder < 0 ? -errno : file_check_room(folder, journal->pending.size + more);

	if (folder >= 0)
		close(folder);
	return err;
}

/* The edits of an adopted journal have been added again, and must never be in neither. */
static int replace_adopted(struct journal *journal)
{
	SCOPED(rope) content = { 0 };
	struct diag why;

	rope_borrow(&content, journal->pending.data, journal->pending.size);
	if (file_replace(journal->folder, journal->name, &content, &why))
		return -why.code;
	journal->file = openat(journal->folder, journal->name, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
	return journal->file < 0 ? -errno : 0;
}

/* It holds parts of the project, so it is no more readable than that, and as writable. */
static int create(struct journal *journal)
{
	SCOPED_STRING project =
		xstrndup(journal->name, strlen(journal->name) - strlen(JOURNAL_SUFFIX));
	SCOPED(buffer) aside = { 0 };
	int err = journal_exists(journal) ? journal_set_aside(journal, &aside) : 0;

	if (err)
		return err;
	journal->file =
		openat(journal->folder, journal->name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (journal->file < 0)
		return -errno;
	rights_copy(journal->folder, project, &journal->project, journal->file);
	journal->is_new = true;
	return 0;
}

static int append(struct journal *journal)
{
	struct stat status;

	/* `git clean` takes it, for one. */
	if (fstat(journal->file, &status) == 0 && !status.st_nlink)
		return -ENOENT;

	int err = lseek(journal->file, (off_t)journal->written, SEEK_SET) < 0
			  ? -errno
			  : file_write_all(journal->file, journal->pending.data,
					   journal->pending.size);

	/* If even this fails, the torn tail is written over next time. */
	return err && ftruncate(journal->file, (off_t)journal->written) ? -errno : err;
}

int journal_flush(struct journal *journal, struct diag *why)
{
	int err = 0;

	if (!journal->pending.size)
		return 0;
	if (journal->file < 0)
		err = journal->is_adopted ? replace_adopted(journal) : create(journal);
	if (!err)
		err = append(journal);
	if (err)
		return diag_fail(why, -err, "%s: cannot write: %s", journal->path, strerror(-err));
	journal->written += journal->pending.size;
	journal->needs_sync = true;
	buffer_resize(&journal->pending, 0);
	return 0;
}

bool journal_copy(const struct journal *journal, struct journal *spare)
{
	SCOPED(buffer) written = { 0 };
	SCOPED(buffer) aside = { 0 };
	SCOPED(rope) content = { 0 };
	struct diag why;

	if (journal->written && lseek(journal->file, 0, SEEK_SET) == 0)
		file_read_all(journal->file, LIMIT_DOCUMENT_SIZE, &written);
	if (!*spare->path || written.size < journal->written ||
	    (!spare->is_adopted && journal_exists(spare) && journal_set_aside(spare, &aside)))
		return false;
	spare->is_adopted = true;
	rope_borrow(&content, buffer_string(&written), journal->written);
	rope_borrow(&content, journal->pending.data, journal->pending.size);
	file_make_folders(spare->path, 0700);
	return file_replace(spare->folder, spare->name, &content, &why) == 0;
}

bool journal_needs_sync(const struct journal *journal)
{
	return journal->needs_sync;
}

static void sync_folder(const struct journal *journal)
{
	int folder = open_folder(journal);

	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}
}

void journal_sync(struct journal *journal)
{
	if (journal->needs_sync)
		fdatasync(journal->file);
	if (journal->is_new)
		sync_folder(journal);
	journal->needs_sync = journal->is_new = false;
}

void journal_clear(struct journal *journal)
{
	if (journal->file >= 0 || journal->is_adopted)
		unlinkat(journal->folder, journal->name, 0);
	if (journal->file >= 0)
		close(journal->file);
	buffer_release(&journal->pending);
	journal->file = -1;
	journal->chain = journal->written = 0;
	journal->is_adopted = journal->needs_sync = journal->is_new = false;
}

void journal_clear_for_good(struct journal *journal)
{
	bool has_file = journal->file >= 0 || journal->is_adopted;

	journal_clear(journal);
	if (has_file)
		sync_folder(journal);
}
