#include "amlfs/zip/archive.h"

#include <sys/param.h>
#include <zip.h>

#include "amlfs/base/limits.h"

enum {
	CURSOR_COUNT = 16, /* entries that can be read in turns without starting over */
	SKIP_CHUNK = 16384,
	DEFLATE_BEST_RATIO = 1032
};

/* A place in an entry, which can only move forwards. */
struct cursor {
	zip_file_t *file; /* NULL if the cursor is not in use */
	size_t index;
	uint64_t offset, size;
	uint64_t last_use;
};

struct archive {
	zip_t *zip;
	size_t size;
	struct cursor cursors[CURSOR_COUNT];
	uint64_t uses;
};

static int open_zip(const struct buffer *bytes, zip_t **zip, struct diag *why)
{
	zip_error_t error;
	int err = 0;

	zip_error_init(&error);

	zip_source_t *source = zip_source_buffer_create(bytes->data, bytes->size, 0, &error);

	*zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
	if (!*zip) {
		bool has_no_end = zip_error_code_zip(&error) == ZIP_ER_NOZIP;

		zip_source_free(source);
		err = diag_fail(why, EINVAL, "corrupt zip archive: %s",
				has_no_end ? "truncated, or its directory is damaged"
					   : zip_error_strerror(&error));
	}
	zip_error_fini(&error);
	return err;
}

static int check_limits(const struct archive *archive, struct diag *why)
{
	uint64_t room = LIMIT_UNPACKED_SIZE;

	if (archive_count(archive) > LIMIT_ZIP_ENTRIES)
		return diag_fail(why, EFBIG, "more than the limit of %d zip entries",
				 LIMIT_ZIP_ENTRIES);
	for (size_t i = 0; i < archive_count(archive); i++) {
		uint64_t size = archive_entry(archive, i).size;

		if (size > room)
			return diag_fail(why, EFBIG, "unpacks to more than the limit of %llu MiB",
					 LIMIT_UNPACKED_SIZE / MEBIBYTE);
		room -= size;
	}
	return 0;
}

int archive_open(const struct buffer *bytes, struct archive **opened, struct diag *why)
{
	struct archive *archive = xcalloc(1, sizeof(*archive));
	int err = open_zip(bytes, &archive->zip, why);

	archive->size = bytes->size;
	if (!err)
		err = check_limits(archive, why);
	if (err)
		archive_free(archive);
	*opened = err ? NULL : archive;
	return err;
}

static void cursor_release(struct cursor *cursor)
{
	if (cursor->file)
		zip_fclose(cursor->file);
	*cursor = (struct cursor){ 0 };
}

void archive_free(struct archive *archive)
{
	if (!archive)
		return;
	for (size_t i = 0; i < CURSOR_COUNT; i++)
		cursor_release(&archive->cursors[i]);
	if (archive->zip)
		zip_discard(archive->zip);
	free(archive);
}

size_t archive_count(const struct archive *archive)
{
	return (size_t)zip_get_num_entries(archive->zip, 0);
}

struct archive_entry archive_entry(const struct archive *archive, size_t index)
{
	zip_stat_t status;

	/* A name that is not UTF-8 is taken for code page 437, as the zip format has it. */
	if (zip_stat_index(archive->zip, index, ZIP_FL_ENC_GUESS, &status) != 0)
		return (struct archive_entry){ .name = "" };
	return (struct archive_entry){ status.name, status.size, status.comp_size, status.crc,
				       status.comp_method };
}

static int fail_false_size(struct diag *why)
{
	return diag_fail(why, EIO, "corrupt zip entry: its size is not the one stated");
}

/* Asked before memory is set aside on the entry's word. */
static bool size_is_possible(const struct archive *archive, const struct archive_entry *entry)
{
	if (entry->packed_size > archive->size)
		return false;
	/* From 1.10 on, libzip does not look into an entry that claims to be empty. */
	if (!entry->size)
		return !entry->crc;
	if (entry->method == ZIP_CM_STORE)
		return entry->size <= entry->packed_size;
	return entry->method != ZIP_CM_DEFLATE ||
	       entry->size / DEFLATE_BEST_RATIO <= entry->packed_size;
}

static const char *method_name(uint16_t method)
{
	switch (method) {
	case ZIP_CM_DEFLATE64:
		return "Deflate64";
	case ZIP_CM_BZIP2:
		return "bzip2";
	case ZIP_CM_LZMA:
		return "LZMA";
	case ZIP_CM_XZ:
		return "xz";
	case ZIP_CM_PPMD:
		return "PPMd";
	default:
		return "an unusual method";
	}
}

static int fail_to_open(struct archive *archive, uint16_t method, struct diag *why)
{
	int code = zip_error_code_zip(zip_get_error(archive->zip));

	if (code == ZIP_ER_NOPASSWD || code == ZIP_ER_ENCRNOTSUPP)
		return diag_fail(why, EIO,
				 "cannot unpack: it is encrypted; zip it again without a password");
	if (code == ZIP_ER_COMPNOTSUPP)
		return diag_fail(why, EIO,
				 "cannot unpack: it is compressed by %s; zip it again with Deflate",
				 method_name(method));
	return diag_fail(why, EIO, "cannot unpack: %s", zip_strerror(archive->zip));
}

static int cursor_open(struct cursor *cursor, struct archive *archive, size_t index,
		       struct diag *why)
{
	struct archive_entry entry = archive_entry(archive, index);

	if (!size_is_possible(archive, &entry))
		return fail_false_size(why);
	*cursor = (struct cursor){ .index = index, .size = entry.size };
	cursor->file = zip_fopen_index(archive->zip, index, 0);
	return cursor->file ? 0 : fail_to_open(archive, entry.method, why);
}

static int fail_to_read(const struct cursor *cursor, zip_int64_t got, struct diag *why)
{
	if (got >= 0)
		return fail_false_size(why);
	return diag_fail(why, EIO, "corrupt zip entry: %s", zip_file_strerror(cursor->file));
}

/* Read exactly `size` bytes, which the entry states that it has. */
static int cursor_read(struct cursor *cursor, char *bytes, size_t size, struct diag *why)
{
	for (size_t done = 0; done < size;) {
		zip_int64_t got = zip_fread(cursor->file, bytes + done, size - done);

		if (got <= 0)
			return fail_to_read(cursor, got, why);
		done += (size_t)got;
	}
	cursor->offset += size;
	if (cursor->offset < cursor->size)
		return 0;

	/* libzip compares the checksum only when it is asked for more than there is. */
	char surplus;
	zip_int64_t got = zip_fread(cursor->file, &surplus, 1);

	return got ? fail_to_read(cursor, got, why) : 0;
}

static int cursor_skip_to(struct cursor *cursor, uint64_t offset, struct diag *why)
{
	char skipped[SKIP_CHUNK];
	int err = 0;

	while (cursor->offset < offset && !err)
		err = cursor_read(cursor, skipped, MIN(sizeof(skipped), offset - cursor->offset),
				  why);
	return err;
}

int archive_read(struct archive *archive, size_t index, size_t limit, struct buffer *out,
		 struct diag *why)
{
	SCOPED(cursor) cursor = { 0 };
	size_t start = out->size;

	if (archive_entry(archive, index).size > limit)
		return diag_fail(why, EFBIG, "larger than the limit of %zu MiB", limit / MEBIBYTE);

	int err = cursor_open(&cursor, archive, index, why);

	if (!err)
		err = cursor_read(&cursor, buffer_reserve(out, cursor.size), cursor.size, why);
	if (err)
		buffer_resize(out, start);
	else
		buffer_advance(out, cursor.size);
	return err;
}

/* The cursor that is nearest before `offset`, or else the one longest unused, released. */
static struct cursor *choose_cursor(struct archive *archive, size_t index, uint64_t offset)
{
	struct cursor *nearest = NULL, *oldest = archive->cursors;

	for (size_t i = 0; i < CURSOR_COUNT; i++) {
		struct cursor *cursor = &archive->cursors[i];

		if (cursor->file && cursor->index == index && cursor->offset <= offset &&
		    (!nearest || cursor->offset > nearest->offset))
			nearest = cursor;
		if (cursor->last_use < oldest->last_use)
			oldest = cursor;
	}
	if (nearest)
		return nearest;
	cursor_release(oldest);
	return oldest;
}

ssize_t archive_read_at(struct archive *archive, size_t index, void *bytes, size_t size,
			uint64_t offset)
{
	struct archive_entry entry = archive_entry(archive, index);
	uint64_t total = entry.size;
	struct diag unreported;

	if (offset >= total)
		return size_is_possible(archive, &entry) ? 0 : -EIO;
	size = MIN(size, total - offset);

	struct cursor *cursor = choose_cursor(archive, index, offset);
	int err = cursor->file ? 0 : cursor_open(cursor, archive, index, &unreported);

	if (!err)
		err = cursor_skip_to(cursor, offset, &unreported);
	if (!err)
		err = cursor_read(cursor, bytes, size, &unreported);
	cursor->last_use = ++archive->uses;
	if (err || cursor->offset == total)
		cursor_release(cursor);
	return err ? err : (ssize_t)size;
}
