#include "amlfs/tree/name.h"

#include <inttypes.h>
#include <limits.h>

#include "amlfs/base/map.h"

enum {
	HASH_LENGTH = 17,
	RANK_DIGITS = 9
};

static const char *const suffixes[] = { "",	 ".link",  ".interface", ".class",
					".role", ".logic", ".file" };
static const char *const backups[] = { ".bak", ".orig", ".rej" };

const char *name_suffix_text(enum name_suffix suffix)
{
	return suffixes[suffix];
}

static enum name_suffix suffix_of(const char *text)
{
	const char *dot = strrchr(text, '.');

	for (size_t i = 1; dot && i < COUNT_OF(suffixes); i++)
		if (strcmp(dot, suffixes[i]) == 0)
			return (enum name_suffix)i;
	return SUFFIX_NONE;
}

static bool ends_like_backup(const char *text)
{
	for (size_t i = 0; i < COUNT_OF(backups); i++)
		if (text_ends_with(text, backups[i]))
			return true;
	return false;
}

static bool is_autosave(const char *text)
{
	return text[0] == '#' && text[1] && text_ends_with(text, "#");
}

static bool is_digits(const char *text)
{
	return !text[strspn(text, "0123456789")];
}

bool name_is_side_file(const char *entry_name)
{
	return (*entry_name == '.' && !text_equal(entry_name, META_NAME)) ||
	       text_ends_with(entry_name, "~") || is_autosave(entry_name) ||
	       ends_like_backup(entry_name);
}

/* The bytes that mislead in any name. The controls include those of Latin-1. */
static bool always_misleads(const char *text, const char *at)
{
	unsigned char byte = (unsigned char)*at;

	if (byte == '%')
		return text_hex_digit(at[1]) >= 0 && text_hex_digit(at[2]) >= 0;
	if (byte >= 0x80)
		return (byte == 0xc2 && (at[1] & 0xe0) == 0x80) ||
		       (byte < 0xa0 && at > text && at[-1] == '\xc2');
	return byte == '/' || byte < 0x20 || byte == 0x7f || (byte == '.' && at == text);
}

static bool misleads(const char *text, const char *at)
{
	switch (*at) {
	case '@':
		return at == text;
	case '#':
		return at == text && is_autosave(text);
	case '~':
		return is_digits(at + 1);
	case '.':
		return at == text ||
		       (!strchr(at + 1, '.') &&
			(text_equal(at, ".d") || suffix_of(at) || ends_like_backup(at)));
	default:
		return always_misleads(text, at);
	}
}

static inline void add_escaped(struct buffer *out, const char *text,
			       bool (*needs_escape)(const char *text, const char *at))
{
	const char *run = text, *at = text;

	if (!*text)
		buffer_puts(out, "%00");
	for (; *at; at++) {
		if ((*at >= 'A' && *at <= 'z') || !needs_escape(text, at))
			continue;
		buffer_add(out, run, (size_t)(at - run));
		buffer_printf(out, "%%%02X", (unsigned char)*at);
		run = at + 1;
	}
	buffer_add(out, run, (size_t)(at - run));
}

/* Finish the escaped name that begins at `start`. */
static bool cut_and_number(struct buffer *out, size_t start, const char *text, unsigned rank,
			   size_t reserve)
{
	size_t room = NAME_MAX - reserve;

	for (unsigned rest = rank; rank > 1 && rest; rest /= 10)
		room -= rest == rank ? 2 : 1;

	bool too_long = out->size - start > room;

	if (too_long) {
		/* The same cut for every rank, and never inside an escape. */
		size_t length = utf8_prefix(out->data + start,
					    NAME_MAX - reserve - HASH_LENGTH - RANK_DIGITS - 1);
		const char *escape = memchr(out->data + start + length - 2, '%', 2);

		buffer_resize(out, escape ? (size_t)(escape - out->data) : start + length);
		buffer_printf(out, "~%016" PRIx64, hash_string(text));
	}
	if (rank > 1)
		buffer_printf(out, "~%u", rank);
	return too_long;
}

bool name_add_stem(struct buffer *out, const char *text, unsigned rank, size_t reserve)
{
	size_t start = out->size;

	add_escaped(out, text, misleads);
	return cut_and_number(out, start, text, rank, reserve);
}

bool name_stem_is_cut(const char *text)
{
	const char *tilde = strrchr(text, '~');

	return tilde && strlen(tilde) == HASH_LENGTH &&
	       strspn(tilde + 1, "0123456789abcdef") == HASH_LENGTH - 1;
}

void name_add_file(struct buffer *out, const char *text, unsigned rank)
{
	size_t start = out->size;

	add_escaped(out, text, always_misleads);
	cut_and_number(out, start, text, rank, 0);
}

/* Take "~2" and the like off the end of `text`. */
static unsigned take_rank(char *text)
{
	char *tilde = strrchr(text, '~');

	if (!tilde || tilde == text || tilde[1] == '0' || !is_digits(tilde + 1) ||
	    strlen(tilde + 1) > RANK_DIGITS)
		return 1;

	unsigned rank = (unsigned)strtoul(tilde + 1, NULL, 10);

	if (rank < 2)
		return 1;
	*tilde = '\0';
	return rank;
}

void name_parse(struct name *name, const char *entry_name)
{
	SCOPED(buffer) decoded = { 0 };

	name->stem = xstrdup(entry_name);
	name->is_members = text_ends_with(entry_name, ".d");
	if (name->is_members)
		*strrchr(name->stem, '.') = '\0';
	name->suffix = suffix_of(name->stem);
	if (name->suffix)
		*strrchr(name->stem, '.') = '\0';

	SCOPED_STRING escaped = xstrdup(name->stem);

	name->rank = take_rank(escaped);
	text_percent_decode(&decoded, escaped);
	name->text = buffer_detach(&decoded);
}

void name_release(struct name *name)
{
	free(name->stem);
	free(name->text);
	*name = (struct name){ 0 };
}
