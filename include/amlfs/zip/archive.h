/*
 * A zip archive in memory, read through libzip. Entries go by their index. No entry
 * yields more or less than it states, or bytes that fail its checksum, without an
 * error. Messages name neither the archive nor the entry. One thread at a time.
 */
#ifndef AMLFS_ZIP_ARCHIVE_H
#define AMLFS_ZIP_ARCHIVE_H

#include <sys/types.h>

#include "amlfs/base/diag.h"
#include "amlfs/base/rope.h"

struct archive;

enum {
	METHOD_STORE = 0,
	METHOD_DEFLATE = 8
};

struct archive_entry {
	const char *name; /* UTF-8; lives as long as the archive */
	uint64_t size, packed_size;
	uint32_t crc;
	uint16_t method;
};

/* The content of one entry as an archive holds it. */
struct packed {
	struct buffer bytes;
	uint64_t size; /* unpacked */
	uint32_t crc;
	uint16_t method;
};

/* `bytes` must outlive the archive. Refuses one that is past the limits. */
int archive_open(const struct buffer *bytes, struct archive **opened, struct diag *why);
void archive_free(struct archive *archive);

size_t archive_count(const struct archive *archive);
struct archive_entry archive_entry(const struct archive *archive, size_t index);

/* Append the whole entry, or fail with EFBIG if it is larger than `limit`. */
int archive_read(struct archive *archive, size_t index, size_t limit, struct buffer *out,
		 struct diag *why);
/* Like pread(2), but returns -errno. Goes on from where an earlier call stopped, if it can. */
ssize_t archive_read_at(struct archive *archive, size_t index, void *bytes, size_t size,
			uint64_t offset);

/* Compress `content` by `method`, for speed rather than size. The caller releases the bytes. */
int archive_compress(const struct rope *content, uint16_t method, struct packed *packed,
		     struct diag *why);

#endif
