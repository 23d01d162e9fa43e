/* Where the records of a zip archive lie: splice_map.c finds them, splice.c copies them. */
#ifndef AMLFS_ZIP_SPLICE_MAP_H
#define AMLFS_ZIP_SPLICE_MAP_H

#include "amlfs/zip/splice.h"

/* The fixed size of each record, and the places in it. */
enum {
	LOCAL_SIZE = 30,
	LOCAL_COMMON = 4,
	CENTRAL_SIZE = 46,
	CENTRAL_COMMON = 6,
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
	COMMON_VERSION = 0, /* needed to extract */
	COMMON_FLAGS = 2,
	COMMON_METHOD = 4,
	COMMON_CRC = 10,
	COMMON_PACKED_SIZE = 14,
	COMMON_SIZE = 18,
	COMMON_NAME_LENGTH = 22,
	COMMON_EXTRA_LENGTH = 24,
};

enum {
	FLAG_ENCRYPTED = 1,
	FLAG_DESCRIPTOR = 8, /* checksum and sizes follow the data */
	FLAG_STRONGLY_ENCRYPTED = 64,
	FLAG_UTF8 = 0x800,
	EXTRA_ZIP64 = 1,
	EXTRA_UNICODE_PATH = 0x7075,
	VERSION_DEFLATE = 20,
	VERSION_ZIP64 = 45,
	FIRST_DAY = 1 << 5 | 1,
};

/* A little-endian number in the archive. One that the archive lacks has no width. */
struct field {
	size_t at, width;
};

struct header {
	size_t start, end; /* with name and extra fields */
	size_t extras;	   /* where those begin */
	struct field version, flags, method, crc, size, packed_size, name_length, extras_length;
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

static inline uint64_t field_get(const struct buffer *bytes, struct field field)
{
	uint64_t value = 0;

	for (size_t i = field.width; i--;)
		value = value << 8 | (unsigned char)bytes->data[field.at + i];
	return value;
}

static inline size_t field_get16(const struct buffer *bytes, size_t at)
{
	return field_get(bytes, (struct field){ at, 2 });
}

/* The body of the extra field `id` among those from `at` to `end`; zeroed if there is none. */
struct field field_find_extra(const struct buffer *bytes, size_t at, size_t end, unsigned id);

#endif
