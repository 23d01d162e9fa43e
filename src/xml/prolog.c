#include "prolog.h"

#include "amlfs/xml/document.h"

#define SPACE " \t\r\n"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

size_t xml_mark_size(const char *text)
{
	size_t size = 0;

	while (text_starts_with(text + size, BYTE_ORDER_MARK))
		size += strlen(BYTE_ORDER_MARK);
	return size;
}

bool prolog_is_declaration(const char *at)
{
	return text_starts_with(at, "<?xml") && text_is_space(at[strlen("<?xml")]);
}

char *prolog_encoding(const char *text)
{
	if (!prolog_is_declaration(text))
		return NULL;
	for (const char *at = text + strlen("<?xml");;) {
		const char *name = at + strspn(at, SPACE);
		size_t length = strcspn(name, SPACE "=>");
		const char *quote = name + length + strspn(name + length, SPACE "=");

		if (*quote != '"' && *quote != '\'')
			return NULL;
		at = quote + 1 + strcspn(quote + 1, "\"'>");
		if (*at++ != *quote)
			return NULL;
		/* After a '/', iconv would read options. */
		if (length == strlen("encoding") && text_starts_with(name, "encoding"))
			return xstrndup(quote + 1, strcspn(quote + 1, "\"'/"));
	}
}

static const char *past(const char *at, const char *closer)
{
	at = strstr(at, closer);
	return at ? at + strlen(closer) : NULL;
}

const char *prolog_skip_item(const char *at)
{
	if (text_starts_with(at, "<?"))
		return past(at + strlen("<?"), "?>");
	if (text_starts_with(at, "<!--"))
		return past(at + strlen("<!--"), "-->");
	while (at) {
		at += strcspn(at, "\"'[>");
		if (*at != '"' && *at != '\'')
			return *at ? at + 1 : NULL;
		at = past(at + 1, *at == '"' ? "\"" : "'");
	}
	return NULL;
}

const char *prolog_find_root(const char *text)
{
	const char *at = text + xml_mark_size(text);
	bool in_doctype = false;

	for (;;) {
		at += in_doctype ? strcspn(at, "<>") : strspn(at, SPACE);
		if (in_doctype && *at == '>') {
			in_doctype = false;
			at++;
			continue;
		}
		if (*at != '<')
			return NULL;
		if (at[1] != '?' && at[1] != '!')
			return at;
		at = prolog_skip_item(at);
		if (!at)
			return NULL;
		in_doctype = in_doctype || at[-1] == '[';
	}
}
