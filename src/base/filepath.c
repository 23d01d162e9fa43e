#include "amlfs/base/filepath.h"

#include <locale.h>
#include <pthread.h>
#include <strings.h>
#include <wctype.h>

static locale_t unicode_locale;

size_t filepath_folder_length(const char *path)
{
	return (size_t)(text_after_last(path, '/') - path);
}

char *filepath_folder(const char *path)
{
	return xasprintf("%.*s.", (int)filepath_folder_length(path), path);
}

bool filepath_has_extension(const char *path, const char *extension)
{
	return strcasecmp(text_or(strrchr(path, '.'), ""), extension) == 0;
}

const char *filepath_below(const char *folder, const char *path)
{
	if (!text_starts_with(path, folder))
		return NULL;

	const char *rest = path + strlen(folder);

	if (!*rest || text_ends_with(folder, "/"))
		return rest;
	return *rest == '/' ? rest + 1 : NULL;
}

void filepath_push(struct buffer *path, const char *name)
{
	if (path->size && path->data[path->size - 1] != '/')
		buffer_putc(path, '/');
	buffer_puts(path, name);
}

void filepath_pop(struct buffer *path)
{
	size_t length = filepath_folder_length(buffer_string(path));

	buffer_resize(path, length > 1 ? length - 1 : length);
}

void filepath_add_relative(struct buffer *out, const char *from, const char *to)
{
	size_t shared = 0;

	for (size_t i = 0; from[i] && from[i] == to[i]; i++)
		if (from[i] == '/')
			shared = i + 1;
	for (const char *rest = from + shared; *rest; rest++)
		if (*rest == '/')
			buffer_puts(out, "../");
	buffer_puts(out, to + shared);
}

static void load_unicode_locale(void)
{
	unicode_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

/* Not by the user's locale: a reference must mean the same file for everyone. */
static uint32_t lower_case(uint32_t character)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	if (character < 0x80)
		return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
	pthread_once(&once, load_unicode_locale);
	return unicode_locale ? towlower_l(character, unicode_locale) : character;
}

char *filepath_folded(const char *path)
{
	struct buffer folded = { 0 };
	const char *end = path + strlen(path);

	while (path < end) {
		uint32_t character;
		int length = utf8_decode(path, (size_t)(end - path), &character);

		if (length > 0) {
			utf8_add(&folded, lower_case(character));
			path += length;
		} else {
			buffer_putc(&folded, *path++);
		}
	}
	return buffer_detach(&folded);
}

char *filepath_decoded(const char *path)
{
	struct buffer decoded = { 0 };

	text_percent_decode(&decoded, path);
	return buffer_detach(&decoded);
}
