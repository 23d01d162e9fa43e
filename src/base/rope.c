#include "amlfs/base/rope.h"

#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>

void rope_borrow(struct rope *rope, const char *bytes, size_t size)
{
	struct rope_piece *last = rope->count ? &rope->pieces[rope->count - 1] : NULL;

	if (!size)
		return;
	rope->size += size;
	if (last && last->bytes + last->size == bytes) {
		last->size += size;
		return;
	}
	rope->pieces = xgrow(rope->pieces, rope->count, &rope->capacity, sizeof(*rope->pieces));
	rope->pieces[rope->count++] = (struct rope_piece){ bytes, size };
}

void rope_add(struct rope *rope, const char *bytes, size_t size)
{
	if (size)
		rope_borrow(rope, arena_copy(&rope->copies, bytes, size), size);
}

void rope_flatten(const struct rope *rope, struct buffer *out)
{
	buffer_reserve(out, rope->size);
	for (size_t i = 0; i < rope->count; i++)
		buffer_add(out, rope->pieces[i].bytes, rope->pieces[i].size);
}

uint64_t rope_hash(const struct rope *rope)
{
	XXH3_state_t state;

	XXH3_INITSTATE(&state);
	XXH3_64bits_reset(&state);
	for (size_t i = 0; i < rope->count; i++)
		XXH3_64bits_update(&state, rope->pieces[i].bytes, rope->pieces[i].size);
	return XXH3_64bits_digest(&state);
}

void rope_release(struct rope *rope)
{
	free(rope->pieces);
	arena_release(&rope->copies);
	*rope = (struct rope){ 0 };
}
