#include "datatype_word.h"

#include "datatype_scan.h"

enum {
	LONGEST_CHARACTER = 4,
	LONGEST_SUBTAG = 8
};

struct range {
	uint32_t first, last;
};

/* NameStartChar of XML 1.0, fifth edition, without the colon. */
static const struct range name_starts[] = {
	{ 'a', 'z' },	    { 'A', 'Z' },	{ '_', '_' },	      { 0xc0, 0xd6 },
	{ 0xd8, 0xf6 },	    { 0xf8, 0x2ff },	{ 0x370, 0x37d },     { 0x37f, 0x1fff },
	{ 0x200c, 0x200d }, { 0x2070, 0x218f }, { 0x2c00, 0x2fef },   { 0x3001, 0xd7ff },
	{ 0xf900, 0xfdcf }, { 0xfdf0, 0xfffd }, { 0x10000, 0xeffff },
};

/* What NameChar adds to them. */
static const struct range name_followers[] = {
	{ '0', '9' }, { '-', '.' }, { 0xb7, 0xb7 }, { 0x300, 0x36f }, { 0x203f, 0x2040 },
};

static bool is_among(uint32_t character, const struct range *ranges, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (character >= ranges[i].first && character <= ranges[i].last)
			return true;
	return false;
}

enum name_freedom {
	NAME_STRICT = 0,
	NAME_WITH_COLONS = 1,
	NAME_WITH_ANY_START = 2
};

static bool is_name_character(uint32_t character, bool first, unsigned freedom)
{
	if (character == ':')
		return freedom & NAME_WITH_COLONS;
	if (is_among(character, name_followers, COUNT_OF(name_followers)))
		return !first || (freedom & NAME_WITH_ANY_START);
	return is_among(character, name_starts, COUNT_OF(name_starts));
}

static const char *past_name(const char *text, unsigned freedom)
{
	const char *at = text;

	while (*at) {
		uint32_t character;
		int length = utf8_decode(at, strnlen(at, LONGEST_CHARACTER), &character);

		if (length <= 0 || !is_name_character(character, at == text, freedom))
			break;
		at += length;
	}
	return at == text ? NULL : at;
}

const char *word_name(const char *text)
{
	return past_name(text, NAME_WITH_COLONS);
}

const char *word_ncname(const char *text)
{
	return past_name(text, NAME_STRICT);
}

const char *word_qname(const char *text)
{
	const char *end = word_ncname(text);

	return end && *end == ':' ? word_ncname(end + 1) : end;
}

const char *word_nmtoken(const char *text)
{
	return past_name(text, NAME_WITH_COLONS | NAME_WITH_ANY_START);
}

static bool is_letter(char byte)
{
	return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

const char *word_language(const char *text)
{
	const char *at = text;

	do {
		const char *subtag = at;

		while (is_letter(*at) || (subtag != text && text_is_digit(*at)))
			at++;
		if (at == subtag || at - subtag > LONGEST_SUBTAG)
			return NULL;
	} while (scan_take(&at, '-'));
	return at;
}

const char *word_hex(const char *text)
{
	while (text_hex_digit(text[0]) >= 0 && text_hex_digit(text[1]) >= 0)
		text += 2;
	return text;
}

static bool is_base64_digit(char byte)
{
	return is_letter(byte) || text_is_digit(byte) || byte == '+' || byte == '/';
}

const char *word_base64(const char *text)
{
	size_t digits = 0, padding = 0;
	char last = 'A';

	for (; is_base64_digit(*text); text = scan_past_space(text + 1), digits++)
		last = *text;
	for (; *text == '='; text = scan_past_space(text + 1))
		padding++;
	if (padding > 2 || (digits + padding) % 4 != 0)
		return NULL;
	/* The bits of the last digit that belong to no byte must be zero. */
	if (padding && !strchr(padding == 1 ? "AEIMQUYcgkosw048" : "AQgw", last))
		return NULL;
	return text;
}
