#include "amlfs/base/arena.h"

#include <stdarg.h>
#include <string.h>
#include <sys/param.h>

#include "amlfs/base/buffer.h"

enum {
	FIRST_BLOCK = 1024,
	GROWTH_STEPS = 10,
	SMALL_BLOCKS =
		GROWTH_STEPS + 12, /* a huge page is taken whole, so only large arenas get any */
	HUGE_BLOCK = 4 * HUGE_PAGE_SIZE,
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
	size_t count = arena->block_count++;
	struct arena_block *block;

	if (count >= SMALL_BLOCKS && size < HUGE_BLOCK - sizeof(*block)) {
		size = HUGE_BLOCK - sizeof(*block);
		block = xmalloc_huge(HUGE_BLOCK);
	} else {
		size = MAX(size, (size_t)FIRST_BLOCK << MIN(count, GROWTH_STEPS));
		block = xmalloc(sizeof(*block) + size);
	}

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

char *arena_vprintf(struct arena *arena, const char *format, va_list arguments)
{
	SCOPED(buffer) text = { 0 };

	buffer_vprintf(&text, format, arguments);
	return arena_copy(arena, text.data, text.size);
}

char *arena_printf(struct arena *arena, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);

	char *text = arena_vprintf(arena, format, arguments);

	va_end(arguments);
	return text;
}

void arena_adopt(struct arena *arena, struct arena *other)
{
	struct arena_block **last = &arena->blocks;

	while (*last)
		last = &(*last)->next;
	*last = other->blocks;
	*other = (struct arena){ 0 };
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
