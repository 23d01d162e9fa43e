#include "amlfs/base/arena.h"

#include <stdarg.h>
#include <string.h>

#include "amlfs/base/buffer.h"

enum {
	FIRST_BLOCK = 1024,
	LARGEST_BLOCK = 1 << 20,
	ALIGNMENT = 8
};

struct arena_block {
	struct arena_block *next;
	char bytes[];
};

static void reserve(struct arena *arena, size_t size)
{
	if (arena->low && (size_t)(arena->high - arena->low) >= size)
		return;
	if (arena->block_size < LARGEST_BLOCK)
		arena->block_size = arena->block_size ? arena->block_size * 2 : FIRST_BLOCK;
	if (size < arena->block_size)
		size = arena->block_size;

	struct arena_block *block = xmalloc(sizeof(*block) + size);

	block->next = arena->blocks;
	arena->blocks = block;
	arena->low = block->bytes;
	arena->high = block->bytes + size;
}

/* Structures grow from the bottom of a block and strings from its top, so neither is padded. */
void *arena_alloc(struct arena *arena, size_t size)
{
	size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
	reserve(arena, size);
	arena->low += size;
	return memset(arena->low - size, 0, size);
}

char *arena_copy(struct arena *arena, const char *bytes, size_t size)
{
	reserve(arena, size + 1);
	arena->high -= size + 1;
	if (size)
		memcpy(arena->high, bytes, size);
	arena->high[size] = '\0';
	return arena->high;
}

char *arena_string(struct arena *arena, const char *text)
{
	return arena_copy(arena, text, strlen(text));
}

char *arena_printf(struct arena *arena, const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	return arena_copy(arena, text.data, text.size);
}

void arena_release(struct arena *arena)
{
	while (arena->blocks) {
		struct arena_block *block = arena->blocks;

		arena->blocks = block->next;
		free(block);
	}
	*arena = (struct arena){ 0 };
}
