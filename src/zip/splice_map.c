#include "splice_map.h"

#include <string.h>

static bool is_record(const struct buffer *bytes, uint64_t at, size_t size, const char *signature)
{
	return at <= bytes->size && size <= bytes->size - at &&
	       memcmp(bytes->data + at, signature, strlen(signature)) == 0;
}

struct field field_find_extra(const struct buffer *bytes, size_t at, size_t end, unsigned id)
{
	while (at + EXTRA_SIZE <= end) {
		struct field body = { at + EXTRA_SIZE, field_get16(bytes, at + 2) };

		if (field_get16(bytes, at) == id && body.at + body.width <= end)
			return body;
		at = body.at + body.width;
	}
	return (struct field){ 0 };
}

/* A field of all ones stands for the next number in `zip64`. */
static bool widen(const struct buffer *bytes, struct field *field, struct field *zip64)
{
	if (field_get(bytes, *field) != UINT32_MAX)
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
	size_t extras = start + fixed + field_get16(bytes, common + COMMON_NAME_LENGTH);

	*header = (struct header){
		.start = start,
		.end = extras + field_get16(bytes, common + COMMON_EXTRA_LENGTH),
		.extras = extras,
		.version = { common + COMMON_VERSION, 2 },
		.flags = { common + COMMON_FLAGS, 2 },
		.method = { common + COMMON_METHOD, 2 },
		.crc = { common + COMMON_CRC, 4 },
		.size = { common + COMMON_SIZE, 4 },
		.packed_size = { common + COMMON_PACKED_SIZE, 4 },
		.name_length = { common + COMMON_NAME_LENGTH, 2 },
		.extras_length = { common + COMMON_EXTRA_LENGTH, 2 },
		.offset = { start + CENTRAL_OFFSET, central ? 4 : 0 },
	};
	if (header->end > bytes->size)
		return false;

	struct field zip64 = field_find_extra(bytes, extras, header->end, EXTRA_ZIP64);

	return widen(bytes, &header->size, &zip64) && widen(bytes, &header->packed_size, &zip64) &&
	       widen(bytes, &header->offset, &zip64);
}

static bool map_end64(struct splicer *splicer, size_t locator)
{
	const struct buffer *bytes = splicer->bytes;

	splicer->end64_offset = (struct field){ locator + LOCATOR64_OFFSET, 8 };

	uint64_t end64 = field_get(bytes, splicer->end64_offset);

	if (!is_record(bytes, end64, END64_SIZE, "PK\6\6"))
		return false;
	splicer->directory_offset64 = (struct field){ end64 + END64_OFFSET, 8 };
	splicer->directory = field_get(bytes, splicer->directory_offset64);
	if (field_get(bytes, splicer->directory_offset) == UINT32_MAX)
		splicer->directory_offset.width = 0;
	return splicer->directory <= end64 && end64 < locator;
}

static bool is_end(const struct buffer *bytes, size_t at)
{
	return is_record(bytes, at, END_SIZE, "PK\5\6") &&
	       at + END_SIZE + field_get16(bytes, at + END_COMMENT_LENGTH) <= bytes->size;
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
	splicer->directory = field_get(bytes, splicer->directory_offset);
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
	    !map_header(bytes, field_get(bytes, central->offset), false, &record->local))
		return false;
	record->end = record->local.end + entry.packed_size;
	return entry.packed_size <= bytes->size && field_get(bytes, central->size) == entry.size &&
	       field_get(bytes, central->packed_size) == entry.packed_size &&
	       field_get(bytes, central->crc) == entry.crc;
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
		at = record->central.end + field_get16(splicer->bytes, at + CENTRAL_COMMENT_LENGTH);
	}

	/* The directory is copied a header at a time, and the end records after it. */
	size_t last = splicer->end64_offset.width ? field_get(splicer->bytes, splicer->end64_offset)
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
		if (field_get(splicer->bytes, record->local.flags) & FLAG_DESCRIPTOR)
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
