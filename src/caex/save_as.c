#include "amlfs/caex/save_as.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/filepath.h"
#include "amlfs/base/guid.h"
#include "amlfs/base/interrupt.h"

/* The copy's own part for each of the snapshot's, read as store_save() wants it. */
static int find_parts(const struct store *original, struct store *copy,
		      const struct snapshot *snapshot, struct part_content *contents,
		      struct diag *why)
{
	const struct list *old_parts = store_parts(original), *new_parts = store_parts(copy);
	SCOPED(map) twins = { 0 };

	for (size_t i = 0; i < old_parts->count && i < new_parts->count; i++)
		map_put_pointer(&twins, old_parts->items[i], new_parts->items[i]);
	for (size_t i = 0; i < snapshot->count; i++) {
		const struct part *old = snapshot->contents[i].part;
		struct part *twin = map_get_pointer(&twins, old);
		SCOPED(buffer) bytes = { 0 };

		if (twin && store_read(copy, twin, &bytes, why))
			return -why->code;
		if (!twin || !fingerprint_equal(store_fingerprint(copy, twin),
						store_fingerprint(original, old)))
			return diag_fail(why, ESTALE, "%s: another program has changed it",
					 old->label);
		contents[i] = (struct part_content){ twin, snapshot->contents[i].content };
	}
	return 0;
}

static int replace_parts(const struct store *original, const struct snapshot *snapshot,
			 const char *path, struct diag *why)
{
	struct store *copy;

	if (store_open(path, NULL, &copy, why))
		return -why->code;

	struct part_content *contents = xcalloc(snapshot->count, sizeof(*contents));
	const char *reason = store_read_only_reason(copy);
	int err = reason ? diag_fail(why, EROFS, "%s", reason)
			 : find_parts(original, copy, snapshot, contents, why);

	if (!err)
		err = store_save(copy, contents, snapshot->count, why);
	free(contents);
	store_free(copy);
	return err;
}

static int read_container(struct store *store, struct buffer *bytes, struct diag *why)
{
	/* A pipe or a revision has no file to read again. */
	if (store_home(store) < 0)
		return store_repack(store, NULL, 0, bytes, why);

	int err = file_read(AT_FDCWD, store_path(store), SIZE_MAX, bytes);

	return err ? diag_fail(why, -err, "%s: %s", store_path(store), strerror(-err)) : 0;
}

static int write_container(struct store *store, const struct snapshot *snapshot, const char *path,
			   struct diag *why)
{
	SCOPED(buffer) bytes = { 0 };
	SCOPED(rope) content = { 0 };

	int err = read_container(store, &bytes, why);

	if (err)
		return err;
	rope_borrow(&content, bytes.data, bytes.size);
	err = file_replace(AT_FDCWD, path, &content, why);
	return err ? err : replace_parts(store, snapshot, path, why);
}

/* Some network filesystems can only be asked first. */
static int rename_to_new(const char *from, const char *to)
{
	struct stat status;

	if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
		return 0;
	if (errno != EINVAL && errno != ENOSYS)
		return -errno;
	if (lstat(to, &status) == 0)
		return -EEXIST;
	return rename(from, to) ? -errno : 0;
}

/* The name beside `path` under which it is written first, to be freed; or NULL. Defers interrupts
 * until publish(). */
static char *draft_for(const char *path, struct diag *why)
{
	SCOPED_STRING folder = filepath_folder(path);
	char unique[GUID_TEXT_SIZE];

	if (access(folder, W_OK) != 0) {
		diag_errno(why, "cannot create '%s'", path);
		return NULL;
	}
	interrupt_defer();
	guid_generate(unique);
	return xasprintf("%samlfs-%s", folder, unique);
}

/* `err` is how writing the draft has gone. */
static int publish(const char *draft, int err, const char *path, struct diag *why)
{
	SCOPED_STRING folder_path = filepath_folder(path);

	if (!err && (err = rename_to_new(draft, path)))
		diag_fail(why, -err, "%s", strerror(-err));
	if (err)
		unlink(draft);
	interrupt_resume();
	if (err)
		return diag_prefix(why, "cannot create '%s': ", path);

	int folder = open(folder_path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}
	return 0;
}

int project_save_as(const struct project *project, const struct snapshot *snapshot,
		    const char *path, struct diag *why)
{
	SCOPED_STRING draft = draft_for(path, why);

	if (!draft)
		return -why->code;

	int err = store_is_container(project->store)
			  ? write_container(project->store, snapshot, draft, why)
			  : file_replace(AT_FDCWD, draft, &snapshot->contents[0].content, why);

	return publish(draft, err, path, why);
}

int save_bytes_as(const struct buffer *bytes, const char *path, struct diag *why)
{
	SCOPED_STRING draft = draft_for(path, why);
	SCOPED(rope) content = { 0 };

	if (!draft)
		return -why->code;
	rope_borrow(&content, bytes->data, bytes->size);
	return publish(draft, file_replace(AT_FDCWD, draft, &content, why), path, why);
}
