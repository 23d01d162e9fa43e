/* Memory that is handed out piecemeal and released all at once. A zeroed arena is empty. */
#ifndef AMLFS_BASE_ARENA_H
#define AMLFS_BASE_ARENA_H

#include <stdarg.h>

#include "amlfs/base/alloc.h"

struct arena {
	struct arena_block *blocks;
	char *low, *high; /* the free part of the newest block */
	size_t block_count;
};

/* Zeroed memory, aligned for pointers and 64-bit numbers. */
NEVER_NULL void *arena_alloc(struct arena *arena, size_t size);
/* A copy of `size` bytes, with a NUL after them. */
NEVER_NULL char *arena_copy(struct arena *arena, const char *bytes, size_t size);
NEVER_NULL char *arena_string(struct arena *arena, const char *text);
NEVER_NULL char *arena_printf(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
NEVER_NULL char *arena_vprintf(struct arena *arena, const char *format, va_list arguments)
	PRINTF_LIKE(2, 0);
/* Take over all that `other` has handed out, and leave it empty. */
void arena_adopt(struct arena *arena, struct arena *other);
void arena_release(struct arena *arena);

#endif
