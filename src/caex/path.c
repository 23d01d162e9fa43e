#include "amlfs/caex/path.h"

static bool ends_name(const char *text, const char *separators)
{
	return !*text || *text == '@' || strchr(separators, *text);
}

/* A name may end in a backslash: then the end follows, or the next name's unescaped bracket. */
static bool is_escape(const char *text, const char *separators)
{
	if (*text != '\\' || (text[1] != '[' && text[1] != ']') || !text[2])
		return false;
	return text[1] == '[' || !ends_name(text + 2, separators) || text[3] != '[';
}

/* The bracket that closes the name at `text`: one that the end or a separator follows. */
static const char *closing_bracket(const char *text, const char *separators)
{
	if (*text != '[')
		return NULL;
	for (text++; *text; text++) {
		if (is_escape(text, separators))
			text++;
		else if (*text == ']' && ends_name(text + 1, separators))
			return text;
	}
	return NULL;
}

/* Copy one name to `*out` and return the byte after it in `text`. */
static const char *read_name(char **out, const char *text, const char *separators, bool first)
{
	const char *close = closing_bracket(text, separators);
	const char *end = close ? close : text + strcspn(text, separators);
	const char *at_sign = first && !close ? memchr(text, '@', (size_t)(end - text)) : NULL;

	if (at_sign && *separators == '/')
		end = at_sign;
	for (text += close != NULL; text < end; text++) {
		if (*text == '\\' && text + 1 < end && (text[1] == '[' || text[1] == ']'))
			text++;
		*(*out)++ = *text;
	}
	*(*out)++ = '\0';
	return end + (close != NULL);
}

void path_parse(struct path *path, const char *text, const char *separators)
{
	char *out = xmalloc(strlen(text) + 1);

	*path = (struct path){ .storage = out };
	do {
		const char *name = out;
		bool first = !path->alias && !path->parts.count;

		text = read_name(&out, text, separators, first);
		if (first && *text == '@')
			path->alias = name;
		else
			list_add(&path->parts, name);
	} while (*text++);
}

void path_release(struct path *path)
{
	list_release(&path->parts);
	free(path->storage);
	*path = (struct path){ 0 };
}

static void add_name(struct buffer *out, const char *name, bool bracketed)
{
	if (!bracketed) {
		buffer_puts(out, name);
		return;
	}
	buffer_putc(out, '[');
	for (; *name; name++) {
		if (*name == '[' || *name == ']')
			buffer_putc(out, '\\');
		buffer_putc(out, *name);
	}
	buffer_putc(out, ']');
}

static bool needs_brackets(const char *name, const char *special)
{
	return strpbrk(name, special) || *name == '[' || strstr(name, "\\[") || strstr(name, "\\]");
}

void path_format(struct buffer *out, const char *alias, const struct list *parts, char separator,
		 const char *special)
{
	bool bracketed = alias && needs_brackets(alias, special);

	list_each (const char, name, parts)
		bracketed = bracketed || needs_brackets(name, special);
	if (alias) {
		add_name(out, alias, bracketed);
		buffer_putc(out, '@');
	}
	for (size_t i = 0; i < parts->count; i++) {
		if (i)
			buffer_putc(out, separator);
		add_name(out, parts->items[i], bracketed);
	}
}

char *path_respelled(const char *text, const char *special)
{
	SCOPED(path) path;
	struct buffer out = { 0 };

	path_parse(&path, text, "/");
	path_format(&out, path.alias, &path.parts, '/', special);
	return buffer_detach(&out);
}
