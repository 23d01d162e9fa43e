/* Enough of some content to recognise it again without keeping it. */
#ifndef AMLFS_STORE_FINGERPRINT_H
#define AMLFS_STORE_FINGERPRINT_H

#include "amlfs/base/rope.h"

struct fingerprint {
	bool taken; /* false when zeroed; it then equals no other */
	uint64_t size, hash;
};

/* Of what `buffer` holds from `start` on. */
struct fingerprint fingerprint_buffer(const struct buffer *buffer, size_t start);
struct fingerprint fingerprint_rope(const struct rope *rope);
/* Of all that `fd` still yields. Returns 0 or -errno. */
int fingerprint_file(int fd, struct fingerprint *print);
bool fingerprint_equal(struct fingerprint a, struct fingerprint b);

#endif
