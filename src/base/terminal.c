#include "amlfs/base/terminal.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "amlfs/base/text.h"

struct stream {
	int fd;
	struct buffer unsent; /* stdio may stop in the middle of a character */
};

/* Unicode's property Bidi_Control. */
static bool steers_direction(uint32_t character)
{
	return character == 0x61c || character == 0x200e || character == 0x200f ||
	       (character >= 0x202a && character <= 0x202e) ||
	       (character >= 0x2066 && character <= 0x2069);
}

static void add_character(struct buffer *out, uint32_t character)
{
	if (steers_direction(character))
		buffer_printf(out, "\\u%04x", character);
	else
		utf8_add(out, character);
}

void terminal_add_text(struct buffer *out, const char *bytes, size_t size)
{
	for (size_t at = 0; at < size;) {
		uint32_t character;
		int length = utf8_decode(bytes + at, size - at, &character);

		if (length > 0 &&
		    (!text_is_control(character) || character == '\t' || character == '\n')) {
			add_character(out, character);
			at += (size_t)length;
		} else {
			buffer_printf(out, "\\x%02x", (unsigned char)bytes[at++]);
		}
	}
}

static ssize_t write_stream(void *cookie, const char *bytes, size_t size)
{
	struct stream *stream = cookie;
	struct buffer *unsent = &stream->unsent;
	SCOPED(buffer) safe = { 0 };
	size_t at = 0;

	buffer_add(unsent, bytes, size);
	while (at < unsent->size) {
		uint32_t character;
		int length = utf8_decode(unsent->data + at, unsent->size - at, &character);

		if (!length)
			break;
		if (length > 0)
			add_character(&safe, character);
		else
			buffer_printf(&safe, "\\x%02x", (unsigned char)unsent->data[at]);
		at += length > 0 ? (size_t)length : 1;
	}
	if (at)
		memmove(unsent->data, unsent->data + at, unsent->size - at);
	buffer_resize(unsent, unsent->size - at);
	for (size_t sent = 0; sent < safe.size;) {
		ssize_t put = write(stream->fd, safe.data + sent, safe.size - sent);

		if (put < 0 && errno != EINTR)
			return 0;
		sent += put < 0 ? 0 : (size_t)put;
	}
	return (ssize_t)size;
}

static FILE *guarded(FILE *plain, struct stream *stream, int buffering)
{
	const cookie_io_functions_t functions = { .write = write_stream };
	FILE *file = isatty(stream->fd) ? fopencookie(stream, "w", functions) : NULL;

	if (!file)
		return plain;
	setvbuf(file, NULL, buffering, 0);
	file->_fileno = stream->fd; /* so that fileno() still tells where it leads */
	return file;
}

void terminal_guard_streams(void)
{
	static struct stream output = { .fd = STDOUT_FILENO }, errors = { .fd = STDERR_FILENO };

	stdout = guarded(stdout, &output, _IOLBF);
	stderr = guarded(stderr, &errors, _IONBF);
}
