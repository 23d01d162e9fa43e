#include "splice.h"

#include <string.h>

#include "amlfs/base/list.h"

/* The fixed size of each record, and the places in it. */
enum {
	LOCAL_SIZE = 30,
	LOCAL_COMMON = 6,
	CENTRAL_SIZE = 46,
	CENTRAL_COMMON = 8,
	CENTRAL_COMMENT_LENGTH = 32,
	CENTRAL_OFFSET = 42,
	END_SIZE = 22,
	END_COUNTS = 8,
	END_DIRECTORY_SIZE = 12,
	END_OFFSET = 16,
	END_COMMENT_LENGTH = 20,
	LOCATOR64_SIZE = 20,
	LOCATOR64_OFFSET = 8,
	END64_SIZE = 56,
	END64_COUNTS = 24,
	END64_DIRECTORY_SIZE = 40,
	END64_OFFSET = 48,
	EXTRA_SIZE = 4,
};

/* The run of fields that the local and the central header have in common. */
enum {
	COMMON_FLAGS = 0,
	COMMON_METHOD = 2,
	COMMON_CRC = 8,
	COMMON_PACKED_SIZE = 12,
	COMMON_SIZE = 16,
	COMMON_NAME_LENGTH = 20,
	COMMON_EXTRA_LENGTH = 22,
};

enum {
	FLAG_ENCRYPTED = 1,
	FLAG_DESCRIPTOR = 8, /* checksum and sizes follow the data */
	EXTRA_ZIP64 = 1,
	VERSION_DEFLATE = 20,
	FIRST_DAY = 1 << 5 | 1,
};

/* A little-endian number in the archive. One that the archive lacks has no width. */
struct field {
	size_t at, width;
};

struct header {
	size_t start, end; /* with name and extra fields */
	struct field flags, method, crc, size, packed_size;
	struct field offset; /* of the local header; only in a central one */
};

struct record {
	size_t index;
	struct header local, central;
	size_t end; /* of the data and its descriptor */
};

struct splicer {
	const struct buffer *bytes;
	struct record *records;
	struct list in_file_order; /* struct record */
	size_t end_record;
	size_t directory; /* where the central directory begins */
	/* The end records' offsets of that directory, and of the zip64 end record. */
	struct field directory_offset, directory_offset64, end64_offset;
};

static uint64_t get(const struct buffer *bytes, struct field field)
{
	uint64_t value = 0;

	for (size_t i = field.width; i--;)
		value = value << 8 | (unsigned char)bytes->data[field.at + i];
	return value;
}

static size_t get16(const struct buffer *bytes, size_t at)
{
	return get(bytes, (struct field){ at, 2 });
}

static bool is_record(const struct buffer *bytes, uint64_t at, size_t size, const char *signature)
{
	return at <= bytes->size && size <= bytes->size - at &&
	       memcmp(bytes->data + at, signature, strlen(signature)) == 0;
}

/* The body of the zip64 field among the extra fields from `at` to `end`. */
static struct field find_zip64(const struct buffer *bytes, size_t at, size_t end)
{
	while (at + EXTRA_SIZE <= end) {
		struct field body = { at + EXTRA_SIZE, get16(bytes, at + 2) };

		if (get16(bytes, at) == EXTRA_ZIP64 && body.at + body.width <= end)
			return body;
		at = body.at + body.width;
	}
	return (struct field){ 0 };
}

/* A field of all ones stands for the next number in `zip64`. */
static bool widen(const struct buffer *bytes, struct field *field, struct field *zip64)
{
	if (get(bytes, *field) != UINT32_MAX)
		return true;
	if (zip64->width < sizeof(uint64_t))
		return false;
	*field = (struct field){ zip64->at, sizeof(uint64_t) };
	zip64->at += field->width;
	zip64->width -= field->width;
	return true;
}

static bool map_header(const struct buffer *bytes, uint64_t start, bool central,
		       struct header *header)
{
	size_t fixed = central ? CENTRAL_SIZE : LOCAL_SIZE;

	if (!is_record(bytes, start, fixed, central ? "PK\1\2" : "PK\3\4"))
		return false;

	size_t common = start + (central ? CENTRAL_COMMON : LOCAL_COMMON);
	size_t extras = start + fixed + get16(bytes, common + COMMON_NAME_LENGTH);

	*header = (struct header){
		.start = start,
		.end = extras + get16(bytes, common + COMMON_EXTRA_LENGTH),
		.flags = { common + COMMON_FLAGS, 2 },
		.method = { common + COMMON_METHOD, 2 },
		.crc = { common + COMMON_CRC, 4 },
		.size = { common + COMMON_SIZE, 4 },
		.packed_size = { common + COMMON_PACKED_SIZE, 4 },
		.offset = { start + CENTRAL_OFFSET, central ? 4 : 0 },
	};
	if (header->end > bytes->size)
		return false;

	struct field zip64 = find_zip64(bytes, extras, header->end);

	return widen(bytes, &header->size, &zip64) && widen(bytes, &header->packed_size, &zip64) &&
	       widen(bytes, &header->offset, &zip64);
}

static bool map_end64(struct splicer *splicer, size_t locator)
{
	const struct buffer *bytes = splicer->bytes;

	splicer->end64_offset = (struct field){ locator + LOCATOR64_OFFSET, 8 };

	uint64_t end64 = get(bytes, splicer->end64_offset);

	if (!is_record(bytes, end64, END64_SIZE, "PK\6\6"))
		return false;
	splicer->directory_offset64 = (struct field){ end64 + END64_OFFSET, 8 };
	splicer->directory = get(bytes, splicer->directory_offset64);
	if (get(bytes, splicer->directory_offset) == UINT32_MAX)
		splicer->directory_offset.width = 0;
	return splicer->directory <= end64 && end64 < locator;
}

static bool is_end(const struct buffer *bytes, size_t at)
{
	return is_record(bytes, at, END_SIZE, "PK\5\6") &&
	       at + END_SIZE + get16(bytes, at + END_COMMENT_LENGTH) <= bytes->size;
}

static bool map_end(struct splicer *splicer)
{
	const struct buffer *bytes = splicer->bytes;
	size_t end = bytes->size;

	while (!is_end(bytes, end))
		if (end-- == 0)
			return false;
	splicer->end_record = end;
	splicer->directory_offset = (struct field){ end + END_OFFSET, 4 };
	splicer->directory = get(bytes, splicer->directory_offset);
	if (end >= LOCATOR64_SIZE &&
	    is_record(bytes, end - LOCATOR64_SIZE, LOCATOR64_SIZE, "PK\6\7"))
		return map_end64(splicer, end - LOCATOR64_SIZE);
	return splicer->directory <= end;
}

static bool map_record(const struct buffer *bytes, size_t at, struct archive_entry entry,
		       struct record *record)
{
	const struct header *central = &record->central;

	if (!map_header(bytes, at, true, &record->central) ||
	    !map_header(bytes, get(bytes, central->offset), false, &record->local))
		return false;
	record->end = record->local.end + entry.packed_size;
	return entry.packed_size <= bytes->size && get(bytes, central->size) == entry.size &&
	       get(bytes, central->packed_size) == entry.packed_size &&
	       get(bytes, central->crc) == entry.crc;
}

static bool map_records(struct splicer *splicer, const struct archive *archive)
{
	size_t at = splicer->directory;

	for (size_t i = 0; i < archive_count(archive); i++) {
		struct record *record = &splicer->records[i];

		if (!map_record(splicer->bytes, at, archive_entry(archive, i), record))
			return false;
		record->index = i;
		list_add(&splicer->in_file_order, record);
		at = record->central.end + get16(splicer->bytes, at + CENTRAL_COMMENT_LENGTH);
	}

	/* The directory is copied a header at a time, and the end records after it. */
	size_t last = splicer->end64_offset.width ? get(splicer->bytes, splicer->end64_offset)
						  : splicer->end_record;

	return at <= last;
}

static int compare_places(const void *a, const void *b)
{
	const struct record *first = a, *second = b;

	return (first->local.start > second->local.start) -
	       (first->local.start < second->local.start);
}

/* A descriptor comes in four lengths, so it is taken to reach to whatever is next. */
static bool separate_records(struct splicer *splicer)
{
	size_t next = splicer->directory;

	list_sort(&splicer->in_file_order, compare_places);
	for (size_t i = splicer->in_file_order.count; i--;) {
		struct record *record = splicer->in_file_order.items[i];

		if (record->end > next)
			return false;
		if (get(splicer->bytes, record->local.flags) & FLAG_DESCRIPTOR)
			record->end = next;
		next = record->local.start;
	}
	return true;
}

struct splicer *splicer_new(const struct buffer *bytes, const struct archive *archive)
{
	struct splicer *splicer = xcalloc(1, sizeof(*splicer));

	splicer->bytes = bytes;
	splicer->records = xcalloc(archive_count(archive), sizeof(*splicer->records));
	if (map_end(splicer) && map_records(splicer, archive) && separate_records(splicer))
		return splicer;
	splicer_free(splicer);
	return NULL;
}

void splicer_free(struct splicer *splicer)
{
	if (!splicer)
		return;
	list_release(&splicer->in_file_order);
	free(splicer->records);
	free(splicer);
}

/* The original being copied, up to `done`, to `out`. */
struct copy {
	const struct buffer *original;
	struct buffer *out;
	size_t done;
};

static void copy_up_to(struct copy *copy, size_t end)
{
	buffer_add(copy->out, copy->original->data + copy->done, end - copy->done);
	copy->done = end;
}

/* Where a place in the original lies in the copy, if nothing is replaced in between. */
static size_t moved(const struct copy *copy, size_t at)
{
	return at + copy->out->size - copy->done;
}

static void patch(struct copy *copy, struct field field, uint64_t value)
{
	for (size_t i = 0; i < field.width; i++, value >>= 8)
		copy->out->data[moved(copy, field.at) + i] = (char)(value & 0xff);
}

static void patch_header(struct copy *copy, const struct header *header,
			 const struct packed *packed)
{
	patch(copy, header->flags, get(copy->original, header->flags) & ~(uint64_t)FLAG_DESCRIPTOR);
	patch(copy, header->method, packed->method);
	patch(copy, header->crc, packed->crc);
	patch(copy, header->size, packed->size);
	patch(copy, header->packed_size, packed->bytes.size);
}

static void replace_data(struct copy *copy, const struct record *record,
			 const struct packed *packed)
{
	copy_up_to(copy, record->local.end);
	patch_header(copy, &record->local, packed);
	buffer_add(copy->out, packed->bytes.data, packed->bytes.size);
	copy->done = record->end;
}

static void add_number(struct buffer *out, uint64_t value, size_t width)
{
	for (size_t i = 0; i < width; i++, value >>= 8)
		buffer_putc(out, (char)(value & 0xff));
}

static void add_common_fields(struct buffer *out, const struct addition *addition)
{
	const struct packed *packed = addition->content;

	add_number(out, VERSION_DEFLATE, 2);
	add_number(out, 0, 2); /* flags */
	add_number(out, packed->method, 2);
	add_number(out, 0, 2); /* midnight */
	add_number(out, FIRST_DAY, 2);
	add_number(out, packed->crc, 4);
	add_number(out, packed->bytes.size, 4);
	add_number(out, packed->size, 4);
	add_number(out, strlen(addition->name), 2);
	add_number(out, 0, 2); /* no extra fields */
}

/* Append the entries to `out`, and their central headers to `directory`. */
static void add_entries(const struct list *additions, struct buffer *out, struct buffer *directory)
{
	list_each (const struct addition, addition, additions) {
		buffer_puts(directory, "PK\1\2");
		add_number(directory, VERSION_DEFLATE, 2);
		add_common_fields(directory, addition);
		add_number(directory, 0, CENTRAL_OFFSET - CENTRAL_COMMENT_LENGTH);
		add_number(directory, out->size, 4);
		buffer_puts(directory, addition->name);

		buffer_puts(out, "PK\3\4");
		add_common_fields(out, addition);
		buffer_puts(out, addition->name);
		buffer_add(out, buffer_string(&addition->content->bytes),
			   addition->content->bytes.size);
	}
}

void splicer_write_new(const struct list *additions, struct buffer *out)
{
	SCOPED(buffer) directory = { 0 };

	add_entries(additions, out, &directory);

	size_t start = out->size;

	buffer_add(out, buffer_string(&directory), directory.size);
	buffer_puts(out, "PK\5\6");
	add_number(out, 0, 4); /* the numbers of disks */
	add_number(out, additions->count, 2);
	add_number(out, additions->count, 2);
	add_number(out, directory.size, 4);
	add_number(out, start, 4);
	add_number(out, 0, 2); /* no comment */
}

bool splicer_extract(const struct splicer *splicer, size_t index, struct packed *packed)
{
	const struct buffer *bytes = splicer->bytes;
	const struct record *record = &splicer->records[index];

	packed->method = (uint16_t)get(bytes, record->central.method);
	packed->crc = (uint32_t)get(bytes, record->central.crc);
	packed->size = get(bytes, record->central.size);
	buffer_add(&packed->bytes, bytes->data + record->local.end,
		   get(bytes, record->central.packed_size));
	return !(get(bytes, record->central.flags) & FLAG_ENCRYPTED) &&
	       (packed->method == METHOD_STORE || packed->method == METHOD_DEFLATE);
}

static void leave_out(struct copy *copy, size_t start, size_t end)
{
	copy_up_to(copy, start);
	copy->done = end;
}

/* Each end record counts the entries twice: on this disk, and in all. */
static void patch_totals(struct copy *copy, const struct splicer *splicer, size_t count,
			 size_t size)
{
	size_t end = splicer->end_record, end64 = get(copy->original, splicer->end64_offset);

	patch(copy, (struct field){ end + END_COUNTS, 2 }, count);
	patch(copy, (struct field){ end + END_COUNTS + 2, 2 }, count);
	patch(copy, (struct field){ end + END_DIRECTORY_SIZE, 4 }, size);
	if (!splicer->end64_offset.width)
		return;
	patch(copy, (struct field){ end64 + END64_COUNTS, 8 }, count);
	patch(copy, (struct field){ end64 + END64_COUNTS + 8, 8 }, count);
	patch(copy, (struct field){ end64 + END64_DIRECTORY_SIZE, 8 }, size);
}

static void patch_end(struct copy *copy, const struct splicer *splicer, size_t directory)
{
	patch(copy, splicer->directory_offset, directory);
	patch(copy, splicer->directory_offset64, directory);
	patch(copy, splicer->end64_offset, moved(copy, get(copy->original, splicer->end64_offset)));
}

/* Returns how many headers it has kept. */
static size_t copy_directory(struct copy *copy, const struct splicer *splicer,
			     const struct packed *const *replacements, const bool *dropped,
			     const size_t *offsets)
{
	size_t kept = 0;

	for (size_t i = 0; i < splicer->in_file_order.count; i++) {
		const struct header *header = &splicer->records[i].central;
		size_t end =
			header->end + get16(copy->original, header->start + CENTRAL_COMMENT_LENGTH);

		if (dropped && dropped[i]) {
			leave_out(copy, header->start, end);
			continue;
		}
		copy_up_to(copy, end);
		patch(copy, header->offset, offsets[i]);
		if (replacements[i])
			patch_header(copy, header, replacements[i]);
		kept++;
	}
	return kept;
}

void splicer_write(const struct splicer *splicer, const struct packed *const *replacements,
		   const struct reshaping *shape, struct buffer *out)
{
	struct copy copy = { splicer->bytes, out, 0 };
	size_t *offsets = xcalloc(splicer->in_file_order.count, sizeof(*offsets));
	const bool *dropped = shape ? shape->dropped : NULL;
	SCOPED(buffer) added = { 0 };

	list_each (const struct record, record, &splicer->in_file_order) {
		offsets[record->index] = moved(&copy, record->local.start);
		if (dropped && dropped[record->index])
			leave_out(&copy, record->local.start, record->end);
		else if (replacements[record->index])
			replace_data(&copy, record, replacements[record->index]);
	}
	copy_up_to(&copy, splicer->directory);
	if (shape)
		add_entries(&shape->additions, out, &added);

	size_t directory = out->size;
	size_t kept = copy_directory(&copy, splicer, replacements, dropped, offsets);

	buffer_add(out, buffer_string(&added), added.size);

	size_t directory_size = out->size - directory;

	copy_up_to(&copy, splicer->bytes->size);
	patch_end(&copy, splicer, directory);
	if (shape)
		patch_totals(&copy, splicer, kept + shape->additions.count, directory_size);
	free(offsets);
}
