#include "decode.h"

#include "amlfs/base/text.h"
#include "amlfs/xml/encoding.h"

size_t table_line_end(const char *text)
{
	return text[0] == '\r' ? 1 + (text[1] == '\n') : text[0] == '\n';
}

static size_t line_at(const char *bytes, size_t offset)
{
	size_t line = 1;

	for (size_t i = 0; i < offset; i++)
		line += bytes[i] == '\n' ||
			(bytes[i] == '\r' && (i + 1 == offset || bytes[i + 1] != '\n'));
	return line;
}

static bool begins_with(const struct table_source *source, const char *mark)
{
	return source->size >= strlen(mark) && !memcmp(source->bytes, mark, strlen(mark));
}

/* Without a byte order mark, the zero half of an early ASCII character tells. */
static const char *wide_encoding(const struct table_source *source)
{
	enum {
		SAMPLE_SIZE = 64
	};
	size_t zeros[2] = { 0 }, size = source->size < SAMPLE_SIZE ? source->size : SAMPLE_SIZE;

	if (begins_with(source, "\xff\xfe"))
		return size >= 4 && !source->bytes[2] && !source->bytes[3] ? "UTF-32LE"
									   : "UTF-16LE";
	if (begins_with(source, "\xfe\xff"))
		return "UTF-16BE";
	for (size_t i = 0; i < size; i++)
		zeros[i % 2] += !source->bytes[i];
	if (zeros[0] + zeros[1] <= size / 4)
		return NULL;
	return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static int decode_from(const char *encoding, const struct table_source *source, struct buffer *text,
		       struct diag *why)
{
	if (!encoding_decode(encoding, source->bytes, source->size, text))
		return 0;
	return diag_fail(why, EILSEQ, "%s:%zu: neither UTF-8 nor %s; save the table as CSV UTF-8",
			 source->name, line_at(buffer_string(text), text->size), encoding);
}

static int decode_narrow(const struct table_source *source, struct buffer *text, struct diag *why)
{
	const char *stray = NULL, *wide = NULL, *end = source->bytes + source->size;
	uint32_t character;

	for (const char *at = source->bytes; at < end;) {
		int length = utf8_decode(at, (size_t)(end - at), &character);

		if (length <= 0 && !stray)
			stray = at;
		if (length > 1 && !wide)
			wide = at;
		at += length > 0 ? length : 1;
	}
	if (stray && wide)
		return diag_fail(
			why, EILSEQ,
			"%s:%zu: not UTF-8, though line %zu is; save the table in one encoding",
			source->name, line_at(source->bytes, (size_t)(stray - source->bytes)),
			line_at(source->bytes, (size_t)(wide - source->bytes)));
	if (stray)
		return decode_from("Windows-1252", source, text, why);
	buffer_add(text, source->bytes, source->size);
	return 0;
}

int table_decode(const struct table_source *source, struct buffer *text, struct diag *why)
{
	const char *wide = wide_encoding(source);

	if (!source->size)
		return diag_fail(why, EINVAL, "%s: the table is empty", source->name);
	if (begins_with(source, "PK\3\4") || begins_with(source, "\xd0\xcf\x11\xe0"))
		return diag_fail(
			why, EINVAL,
			"%s: a workbook (.xlsx, .xls or .ods) cannot be read; save it as CSV",
			source->name);
	if (wide ? decode_from(wide, source, text, why) : decode_narrow(source, text, why))
		return -why->code;

	size_t length = strlen(buffer_string(text));

	if (length < text->size)
		return diag_fail(why, EILSEQ, "%s:%zu: not text: it has a NUL byte", source->name,
				 line_at(text->data, length));
	return 0;
}
