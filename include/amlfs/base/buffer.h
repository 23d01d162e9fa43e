/* Growing bytes. A zeroed buffer is empty; once `data` is set, a NUL follows the content. */
#ifndef AMLFS_BASE_BUFFER_H
#define AMLFS_BASE_BUFFER_H

#include <stdarg.h>

#include "amlfs/base/alloc.h"

struct buffer {
	char *data;
	size_t size, capacity;
};

/* Make room for `more` bytes and return where they go; buffer_advance() then counts them in. */
NEVER_NULL char *buffer_reserve(struct buffer *buffer, size_t more);
void buffer_advance(struct buffer *buffer, size_t size);

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);
void buffer_puts(struct buffer *buffer, const char *text);
void buffer_putc(struct buffer *buffer, char byte);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Cut to `size`, or pad to it with NULs. */
void buffer_resize(struct buffer *buffer, size_t size);
/* Replace the content by that of `from`. */
void buffer_assign(struct buffer *buffer, const struct buffer *from);
bool buffer_equals(const struct buffer *a, const struct buffer *b);

/* The content as a string, valid until the next change. */
NEVER_NULL const char *buffer_string(const struct buffer *buffer);
/* Hand the content over, to be freed by the caller, and leave the buffer empty. */
NEVER_NULL char *buffer_detach(struct buffer *buffer);
void buffer_release(struct buffer *buffer);

#endif
