#include "amlfs/store/uri.h"

#include <strings.h>

#include "amlfs/base/filepath.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"
/* These may stand in a path as they are, and then differ from their escapes (RFC 3986, 2.2). */
#define DELIMITERS "!$&'()*+,;=@"

/* A double quote cannot be in a Windows file name or in a URI, so it is never meant. */
static void drop_double_quotes(char *text)
{
	char *kept = text;

	for (; *text; text++)
		if (*text != '"')
			*kept++ = *text;
	*kept = '\0';
}

/* An apostrophe can be in a name, so only an enclosing pair counts. */
static char *inside_apostrophes(char *text)
{
	size_t length = strlen(text);

	if (length < 2 || text[0] != '\'' || text[length - 1] != '\'')
		return text;
	text[length - 1] = '\0';
	return text + 1;
}

/* A single letter before the colon is a drive. */
static bool has_scheme(const char *text)
{
	size_t length = strspn(text, LETTERS DIGITS "+-.");

	return length > 1 && text[length] == ':' && strchr(LETTERS, text[0]);
}

static const char *after_prefix(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

/* Any other "host" stays in the path: in file://plc.xml it is the file. */
static const char *without_local_host(const char *path)
{
	const char *rest = after_prefix(path, "//localhost/");

	if (!rest)
		rest = after_prefix(path, "///");
	return rest ? rest - 1 : path;
}

void uri_parse(struct uri *uri, const char *reference)
{
	SCOPED_STRING text = text_trimmed(reference);

	drop_double_quotes(text);

	char *fragment = inside_apostrophes(text);
	char *path = inside_apostrophes(strsep(&fragment, "#"));

	for (char *slash = strchr(path, '\\'); slash; slash = strchr(slash, '\\'))
		*slash = '/';

	const char *file = after_prefix(path, "file:");

	uri->path = xstrdup(file ? without_local_host(file) : path);
	uri->fragment = fragment ? filepath_decoded(fragment) : NULL;
	if (text_is_empty(uri->fragment))
		string_release(&uri->fragment);
	uri->remote = !file && has_scheme(path);
}

void uri_release(struct uri *uri)
{
	free(uri->path);
	free(uri->fragment);
	*uri = (struct uri){ 0 };
}

static void add_byte(struct buffer *out, char byte, bool is_escaped)
{
	if (is_escaped || !strchr(LETTERS DIGITS "/-._~" DELIMITERS, byte))
		buffer_printf(out, "%%%02X", (unsigned char)byte);
	else
		buffer_putc(out, byte);
}

/* Append, for each delimiter in the path, '%' if it is escaped and else '-'. */
static void add_escaping(struct buffer *out, const char *path)
{
	for (; *path && *path != '#'; path++) {
		SCOPED_STRING escape = *path == '%' ? xstrndup(path, strnlen(path, 3)) : NULL;
		SCOPED_STRING decoded = escape ? filepath_decoded(escape) : NULL;
		const char *byte = text_or(decoded, path);

		if (*byte && strchr(DELIMITERS, *byte))
			buffer_putc(out, escape ? '%' : '-');
	}
}

static size_t count_delimiters(const char *text)
{
	size_t count = 0;

	for (; *text; text++)
		count += strchr(DELIMITERS, *text) != NULL;
	return count;
}

void uri_add_relative_like(struct buffer *out, const char *from, const char *to, const char *name)
{
	SCOPED(buffer) way = { 0 };
	SCOPED(buffer) escaping = { 0 };

	filepath_add_relative(&way, from, to);
	add_escaping(&escaping, text_or(name, ""));

	const char *start = buffer_string(&way);
	size_t left = count_delimiters(start);

	for (const char *byte = start; *byte; byte++) {
		/* uri_parse() would take a leading apostrophe for a quote. */
		bool is_escaped = *byte == '\'' && (byte == start || byte[-1] == '/');

		if (strchr(DELIMITERS, *byte) && left-- <= escaping.size)
			is_escaped = escaping.data[escaping.size - left - 1] == '%';
		if (byte == start && *byte == '\'' && !is_escaped)
			buffer_puts(out, "./");
		add_byte(out, *byte, is_escaped);
	}
}

void uri_add_relative(struct buffer *out, const char *from, const char *to)
{
	uri_add_relative_like(out, from, to, NULL);
}

bool uri_escapes_alike(const char *one, const char *other)
{
	SCOPED(buffer) first = { 0 };
	SCOPED(buffer) second = { 0 };

	add_escaping(&first, one);
	add_escaping(&second, other);
	return text_ends_with(buffer_string(&first), buffer_string(&second)) ||
	       text_ends_with(buffer_string(&second), buffer_string(&first));
}
