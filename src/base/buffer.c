#include "amlfs/base/buffer.h"

#include <stdio.h>
#include <string.h>

static __attribute__((noinline)) void grow(struct buffer *buffer, size_t needed)
{
	size_t doubled = buffer->capacity ? buffer->capacity * 2 : 120;

	buffer->capacity = needed > doubled ? needed : doubled;
	buffer->data = xrealloc(buffer->data, buffer->capacity);
	buffer->data[buffer->size] = '\0';
}

char *buffer_reserve(struct buffer *buffer, size_t more)
{
	size_t needed = buffer->size + more + 1;

	if (!buffer->data || needed > buffer->capacity)
		grow(buffer, needed);
	return buffer->data + buffer->size;
}

void buffer_advance(struct buffer *buffer, size_t size)
{
	buffer->size += size;
	buffer->data[buffer->size] = '\0';
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t size)
{
	if (!size)
		return;
	memcpy(buffer_reserve(buffer, size), bytes, size);
	buffer_advance(buffer, size);
}

void buffer_puts(struct buffer *buffer, const char *text)
{
	buffer_add(buffer, text, strlen(text));
}

void buffer_putc(struct buffer *buffer, char byte)
{
	*buffer_reserve(buffer, 1) = byte;
	buffer_advance(buffer, 1);
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
{
	va_list again;

	va_copy(again, arguments);
	char *end = buffer_reserve(buffer, 64);
	size_t room = buffer->capacity - buffer->size;
	int length = vsnprintf(end, room, format, arguments);

	if (length >= 0 && (size_t)length >= room)
		vsnprintf(buffer_reserve(buffer, length), (size_t)length + 1, format, again);
	va_end(again);
	buffer_advance(buffer, length < 0 ? 0 : length);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(buffer, format, arguments);
	va_end(arguments);
}

void buffer_resize(struct buffer *buffer, size_t size)
{
	if (size > buffer->size)
		memset(buffer_reserve(buffer, size - buffer->size), 0, size - buffer->size);
	buffer->size = size;
	if (buffer->data)
		buffer->data[size] = '\0';
}

void buffer_assign(struct buffer *buffer, const struct buffer *from)
{
	buffer_resize(buffer, 0);
	buffer_add(buffer, from->data, from->size);
}

bool buffer_equals(const struct buffer *a, const struct buffer *b)
{
	return a->size == b->size && (!a->size || memcmp(a->data, b->data, a->size) == 0);
}

const char *buffer_string(const struct buffer *buffer)
{
	return buffer->data ? buffer->data : "";
}

char *buffer_detach(struct buffer *buffer)
{
	char *data = buffer->data ? buffer->data : xstrdup("");

	*buffer = (struct buffer){ 0 };
	return data;
}

void buffer_release(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){ 0 };
}
