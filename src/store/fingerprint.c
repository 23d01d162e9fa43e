#include "amlfs/store/fingerprint.h"

#include <errno.h>
#include <unistd.h>

#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>

#include "amlfs/base/map.h"

enum {
	CHUNK = 65536
};

struct fingerprint fingerprint_buffer(const struct buffer *buffer, size_t start)
{
	size_t size = buffer->size - start;

	return (struct fingerprint){ true, size, hash_bytes(buffer_string(buffer) + start, size) };
}

struct fingerprint fingerprint_rope(const struct rope *rope)
{
	return (struct fingerprint){ true, rope->size, rope_hash(rope) };
}

/* The hash is that of hash_bytes(), taken piecemeal so that a large file needs no memory. */
int fingerprint_file(int fd, struct fingerprint *print)
{
	SCOPED_STRING chunk = xmalloc(CHUNK);
	XXH3_state_t state;
	uint64_t size = 0;

	XXH3_INITSTATE(&state);
	XXH3_64bits_reset(&state);
	for (ssize_t got; (got = TEMP_FAILURE_RETRY(read(fd, chunk, CHUNK))); size += got) {
		if (got < 0)
			return -errno;
		XXH3_64bits_update(&state, chunk, (size_t)got);
	}
	*print = (struct fingerprint){ true, size, XXH3_64bits_digest(&state) };
	return 0;
}

bool fingerprint_equal(struct fingerprint a, struct fingerprint b)
{
	return a.taken && b.taken && a.size == b.size && a.hash == b.hash;
}
