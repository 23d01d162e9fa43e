/*
 * Allocation, checked in one place, and owners that end with their scope.
 *
 * These functions never return NULL: without memory the process says so and
 * exits. The bounds in limits.h keep input from driving it there.
 */
#ifndef AMLFS_BASE_ALLOC_H
#define AMLFS_BASE_ALLOC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* `SCOPED(buffer) text = { 0 };` calls buffer_release(&text) when the scope ends. */
#define SCOPED(type) __attribute__((cleanup(type##_release))) struct type
/* `SCOPED_STRING name = xstrdup(...);` frees the string when the scope ends. */
#define SCOPED_STRING __attribute__((cleanup(string_release))) char *

#define HUGE_PAGE_SIZE ((size_t)2 << 20)

NEVER_NULL void *xmalloc(size_t size);
/* `size` is a multiple of HUGE_PAGE_SIZE. */
NEVER_NULL void *xmalloc_huge(size_t size);
NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xrealloc(void *memory, size_t size);
NEVER_NULL char *xstrdup(const char *text);
NEVER_NULL char *xstrndup(const char *text, size_t length);
NEVER_NULL char *xasprintf(const char *format, ...) PRINTF_LIKE(1, 2);

/* Return `array`, regrown if need be so that index `count` exists; updates `capacity`. */
NEVER_NULL void *xgrow(void *array, size_t count, size_t *capacity, size_t item_size);

void string_release(char **text);

#endif
