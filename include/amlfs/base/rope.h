/*
 * A long text made of pieces, most of them borrowed, so that a large document
 * can be written without being copied. A zeroed rope is empty.
 */
#ifndef AMLFS_BASE_ROPE_H
#define AMLFS_BASE_ROPE_H

#include "amlfs/base/arena.h"
#include "amlfs/base/buffer.h"

struct rope_piece {
	const char *bytes;
	size_t size;
};

struct rope {
	struct rope_piece *pieces;
	size_t count, capacity;
	size_t size; /* of all pieces together */
	struct arena copies;
};

/* Append bytes that stay in place for as long as the rope is used. */
void rope_borrow(struct rope *rope, const char *bytes, size_t size);
/* Append a copy. */
void rope_add(struct rope *rope, const char *bytes, size_t size);
void rope_flatten(const struct rope *rope, struct buffer *out);
/* hash_bytes() of the whole text. */
uint64_t rope_hash(const struct rope *rope);
void rope_release(struct rope *rope);

#endif
