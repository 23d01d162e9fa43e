/* Strings and UTF-8. */
#ifndef AMLFS_BASE_TEXT_H
#define AMLFS_BASE_TEXT_H

#include <string.h>

#include "amlfs/base/buffer.h"

#define UTF8_BOM "\xef\xbb\xbf"

/* Equality, where NULL equals only NULL. */
static inline bool text_equal(const char *a, const char *b)
{
	return a && b ? strcmp(a, b) == 0 : a == b;
}

static inline bool text_is_empty(const char *text)
{
	return !text || !*text;
}

static inline const char *text_or(const char *text, const char *fallback)
{
	return text ? text : fallback;
}

/* White space as XML defines it. */
static inline bool text_is_space(char byte)
{
	return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

static inline bool text_is_digit(char byte)
{
	return byte >= '0' && byte <= '9';
}

static inline bool text_is_control(uint32_t character)
{
	return character < 0x20 || (character >= 0x7f && character < 0xa0);
}

bool text_is_among(const char *word, const char *const *words, size_t count);
/* strcmp() in the shape that list_sort() takes. */
int text_order(const void *a, const void *b);
bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);
bool text_is_blank(const char *bytes, size_t size);
/* A new string without the white space at either end. */
NEVER_NULL char *text_trimmed(const char *text);
/* What follows the last `separator`, or all of `text`. */
NEVER_NULL const char *text_after_last(const char *text, char separator);
/* The value of a hexadecimal digit, or -1. */
int text_hex_digit(char byte);
/* Append `text` with each %XX replaced by its byte; %00 adds nothing. */
void text_percent_decode(struct buffer *out, const char *text);
/* How many single-byte edits turn `a` into `b`, ignoring case. */
size_t text_distance(const char *a, const char *b);

/* Append `text` with controls and stray bytes as \xNN, so it cannot drive a terminal. */
void text_add_printable(struct buffer *out, const char *text);

/*
 * Decode the character at `bytes`, of which `size` (at least 1) remain. Returns
 * its length, 0 if it is cut short, or -1 if it is not UTF-8.
 */
int utf8_decode(const char *bytes, size_t size, uint32_t *character);
void utf8_add(struct buffer *out, uint32_t character);
/* The length of the longest prefix of `text` that fits `limit` bytes and ends on a character. */
size_t utf8_prefix(const char *text, size_t limit);

#endif
