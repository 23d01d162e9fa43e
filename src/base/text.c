#include "amlfs/base/text.h"

#include <ctype.h>

bool text_is_among(const char *word, const char *const *words, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (text_equal(word, words[i]))
			return true;
	return false;
}

int text_order(const void *a, const void *b)
{
	return strcmp(a, b);
}

bool text_starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool text_ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text), tail = strlen(suffix);

	return length >= tail && memcmp(text + length - tail, suffix, tail) == 0;
}

bool text_is_blank(const char *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (!text_is_space(bytes[i]))
			return false;
	return true;
}

char *text_trimmed(const char *text)
{
	while (text_is_space(*text))
		text++;

	size_t length = strlen(text);

	while (length && text_is_space(text[length - 1]))
		length--;
	return xstrndup(text, length);
}

const char *text_after_last(const char *text, char separator)
{
	const char *last = strrchr(text, separator);

	return last ? last + 1 : text;
}

int text_hex_digit(char byte)
{
	if (text_is_digit(byte))
		return byte - '0';
	if ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'f')
		return (byte | 0x20) - 'a' + 10;
	return -1;
}

void text_percent_decode(struct buffer *out, const char *text)
{
	for (; *text; text++) {
		int byte = (unsigned char)*text;

		if (byte == '%' && text_hex_digit(text[1]) >= 0 && text_hex_digit(text[2]) >= 0) {
			byte = text_hex_digit(text[1]) * 16 + text_hex_digit(text[2]);
			text += 2;
		}
		if (byte)
			buffer_putc(out, (char)byte);
	}
}

size_t text_distance(const char *a, const char *b)
{
	size_t length = strlen(b);
	size_t *row = xcalloc(length + 1, sizeof(*row));

	for (size_t j = 0; j <= length; j++)
		row[j] = j;
	for (; *a; a++) {
		size_t diagonal = row[0]++;

		for (size_t j = 1; j <= length; j++) {
			bool differ =
				tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]);
			size_t replaced = diagonal + differ;
			size_t shifted = (row[j] < row[j - 1] ? row[j] : row[j - 1]) + 1;

			diagonal = row[j];
			row[j] = replaced < shifted ? replaced : shifted;
		}
	}

	size_t distance = row[length];

	free(row);
	return distance;
}

void text_add_printable(struct buffer *out, const char *text)
{
	for (size_t left = strlen(text); left;) {
		uint32_t character = 0;
		int length = utf8_decode(text, left, &character);

		if (length <= 0 || text_is_control(character)) {
			buffer_printf(out, "\\x%02x", (unsigned char)*text);
			length = 1;
		} else {
			buffer_add(out, text, length);
		}
		text += length;
		left -= length;
	}
}

int utf8_decode(const char *bytes, size_t size, uint32_t *character)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	uint32_t value = (unsigned char)bytes[0];

	*character = value;
	if (value < 0x80)
		return 1;
	if (value < 0xc2 || value > 0xf4)
		return -1;

	int length = value < 0xe0 ? 2 : value < 0xf0 ? 3 : 4;

	value &= 0x7fu >> length;
	for (int i = 1; i < length; i++) {
		if ((size_t)i >= size)
			return 0;
		if ((bytes[i] & 0xc0) != 0x80)
			return -1;
		value = value << 6 | (bytes[i] & 0x3f);
	}
	if (value < smallest[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
		return -1;
	*character = value;
	return length;
}

void utf8_add(struct buffer *out, uint32_t character)
{
	static const uint32_t lead[] = { 0, 0xc0, 0xe0, 0xf0 };
	int trailing = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

	buffer_putc(out, (char)(lead[trailing] | character >> (6 * trailing)));
	while (trailing--)
		buffer_putc(out, (char)(0x80 | (character >> (6 * trailing) & 0x3f)));
}

size_t utf8_prefix(const char *text, size_t limit)
{
	size_t length = strnlen(text, limit);

	while (length && (text[length] & 0xc0) == 0x80)
		length--;
	return length;
}
