#include "amlfs/store/uri.h"

#include <strings.h>

#include "amlfs/base/filepath.h"

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"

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

void uri_add_relative(struct buffer *out, const char *from, const char *to)
{
	SCOPED(buffer) way = { 0 };

	filepath_add_relative(&way, from, to);
	for (const char *byte = buffer_string(&way); *byte; byte++) {
		if (strchr(LETTERS DIGITS "/-._~!$()+,;=@", *byte))
			buffer_putc(out, *byte);
		else
			buffer_printf(out, "%%%02X", (unsigned char)*byte);
	}
}
