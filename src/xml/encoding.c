#include "amlfs/xml/encoding.h"

#include <iconv.h>
#include <stdio.h>
#include <strings.h>

#include "amlfs/xml/write.h"
#include "prolog.h"

static const struct {
	const char *bytes;
	size_t size;
	const char *encoding;
} marks[] = {
	{ "\xff\xfe\0\0", 4, "UTF-32LE" }, { "\0\0\xfe\xff", 4, "UTF-32BE" },
	{ "<\0\0\0", 4, "UTF-32LE" },	   { "\0\0\0<", 4, "UTF-32BE" },
	{ "\xff\xfe", 2, "UTF-16LE" },	   { "\xfe\xff", 2, "UTF-16BE" },
	{ "<\0", 2, "UTF-16LE" },	   { "\0<", 2, "UTF-16BE" },
};

/* The declaration alone, as a string, since `bytes` may be a file's head that no NUL ends. */
static char *declared_encoding(const char *bytes, size_t size)
{
	const char *end = size && *bytes == '<' ? memchr(bytes, '>', size) : NULL;
	SCOPED_STRING head = end ? xstrndup(bytes, (size_t)(end - bytes)) : NULL;

	return head ? prolog_encoding(head) : NULL;
}

/*
 * A declaration that could be read byte by byte is not in a wide encoding, whatever it says.
 * .NET declares "utf-16" for a string, which is then saved as UTF-8.
 */
static bool means_utf8(const char *name)
{
	static const char *const beginnings[] = { "utf", "ucs", "unicode", "iso-10646" };

	if (strcasecmp(name, "utf-7") == 0)
		return false;
	for (size_t i = 0; i < COUNT_OF(beginnings); i++)
		if (strncasecmp(name, beginnings[i], strlen(beginnings[i])) == 0)
			return true;
	return !*name;
}

char *encoding_detect(const char *bytes, size_t size)
{
	for (size_t i = 0; i < COUNT_OF(marks); i++)
		if (size >= marks[i].size && memcmp(bytes, marks[i].bytes, marks[i].size) == 0)
			return xstrdup(marks[i].encoding);

	char *name = declared_encoding(bytes, size);

	if (name && means_utf8(name))
		string_release(&name);
	return name;
}

/* Convert until the input ends (true) or holds something that cannot be converted. */
static bool convert(iconv_t converter, const char **bytes, size_t *size, struct buffer *out)
{
	while (*size) {
		size_t room = *size + 64;
		char *start = buffer_reserve(out, room), *end = start;
		size_t result = iconv(converter, (char **)bytes, size, &end, &room);
		int code = errno;

		buffer_advance(out, (size_t)(end - start));
		if (result == (size_t)-1 && code != E2BIG)
			return false;
	}
	return true;
}

static bool is_open(iconv_t converter)
{
	return (intptr_t)converter != -1;
}

int encoding_decode(const char *encoding, const char *bytes, size_t size, struct buffer *out)
{
	iconv_t converter = iconv_open("UTF-8", encoding);

	if (!is_open(converter))
		return -ENOTSUP;

	bool whole = convert(converter, &bytes, &size, out);

	iconv_close(converter);
	return whole ? 0 : -EILSEQ;
}

/* Whether `at` lies in a CDATA section. `*scanned` moves on, and is never left inside markup. */
static bool is_in_cdata(const char **scanned, const char *at)
{
	static const struct {
		const char *opener, *closer;
	} kinds[] = { { "<![CDATA[", "]]>" }, { "<!--", "-->" }, { "<?", "?>" } };

	for (; *scanned < at; ++*scanned) {
		for (size_t i = 0; **scanned == '<' && i < COUNT_OF(kinds); i++) {
			if (!text_starts_with(*scanned, kinds[i].opener))
				continue;

			const char *inside = *scanned + strlen(kinds[i].opener);
			const char *end = memmem(inside, (size_t)(at - inside), kinds[i].closer,
						 strlen(kinds[i].closer));

			if (!end)
				return i == 0;
			*scanned = end;
		}
	}
	return false;
}

void encoding_encode(const char *encoding, const char *text, size_t size, struct buffer *out)
{
	if (!size)
		return;

	iconv_t converter = iconv_open(encoding, "UTF-8");
	/* The quotes of a DOCTYPE may hold what looks like markup. */
	const char *scanned = text_or(prolog_find_root(text), text);

	if (!is_open(converter))
		return;
	while (!convert(converter, &text, &size, out)) {
		uint32_t character = 0;
		int length = utf8_decode(text, size, &character);
		bool in_cdata = is_in_cdata(&scanned, text);
		char reference[32];
		const char *next = reference;
		size_t left = (size_t)snprintf(reference, sizeof(reference),
					       in_cdata ? "]]>&#%u;<![CDATA[" : "&#%u;", character);

		convert(converter, &next, &left, out);
		text += length > 0 ? length : 1;
		size -= length > 0 ? length : 1;
	}
	iconv_close(converter);
}

bool xml_can_encode(const struct xml_doc *doc, const char *text)
{
	SCOPED(buffer) encoded = { 0 };
	SCOPED(buffer) decoded = { 0 };

	if (!doc->encoding)
		return true;
	encoding_encode(doc->encoding, text, strlen(text), &encoded);
	encoding_decode(doc->encoding, encoded.data, encoded.size, &decoded);
	return strcmp(buffer_string(&decoded), text) == 0;
}

int xml_check_text(const char *bytes, size_t size, bool unfinished, struct diag *why)
{
	for (size_t at = 0; at < size;) {
		uint32_t character = 0;
		int length = utf8_decode(bytes + at, size - at, &character);

		if (length == 0 && unfinished)
			break;
		if (length <= 0)
			return diag_fail(why, EINVAL, "not UTF-8: byte 0x%02x",
					 (unsigned char)bytes[at]);
		if ((character < 0x20 && !text_is_space((char)character)) || character == 0xfffe ||
		    character == 0xffff)
			return diag_fail(why, EINVAL, "not legal in XML: character U+%04X",
					 character);
		at += length;
	}
	return 0;
}
