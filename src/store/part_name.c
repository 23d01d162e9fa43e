#include "amlfs/store/part_name.h"

#include <fnmatch.h>
#include <strings.h>

#include "amlfs/base/filepath.h"
#include "amlfs/store/uri.h"
#include "part_index.h"

/* The length of the character at `at`, or 0 if no name can have it. */
static size_t legal_length(const char *at)
{
	uint32_t character;
	int length = utf8_decode(at, strlen(at), &character);

	return length > 0 && character >= ' ' && character != 0x7f && character != '\\'
		       ? (size_t)length
		       : 0;
}

static bool is_reserved(const char *name, size_t depth)
{
	return strcasecmp(name, "_rels") == 0 ||
	       (!depth && strcasecmp(name, CONTENT_TYPES_PATH) == 0);
}

static const char *fault_of_component(const char *name, size_t depth)
{
	if (!*name || text_ends_with(name, "."))
		return "no name in a container ends in a dot";
	if (is_reserved(name, depth))
		return "the container needs that name for itself";
	if (depth >= FOLDER_DEPTH)
		return "its folders nest too deeply";
	for (const char *at = name; *at; at += legal_length(at))
		if (!legal_length(at))
			return "a name in a container is UTF-8, without backslashes or control characters";
	return NULL;
}

const char *part_name_fault(const char *path)
{
	SCOPED_STRING components = xstrdup(path);
	const char *fault = NULL;
	char *rest = components;

	for (size_t depth = 0; rest && !fault; depth++)
		fault = fault_of_component(strsep(&rest, "/"), depth);
	return fault;
}

bool part_name_is_piece(const char *path)
{
	return fnmatch("*/\\[[0-9]*\\]*.piece", path, FNM_CASEFOLD) == 0;
}

static bool are_namesakes(const char *a, const char *b)
{
	SCOPED_STRING first = filepath_folded(a);
	SCOPED_STRING second = filepath_folded(b);

	return text_equal(first, second);
}

size_t part_name_clash(const char *path, bool is_folder, const char *other)
{
	SCOPED_STRING ours = xstrdup(path);
	SCOPED_STRING theirs = xstrdup(other);

	for (char *our_rest = ours, *their_rest = theirs; our_rest;) {
		const char *our_name = strsep(&our_rest, "/"),
			   *their_name = strsep(&their_rest, "/");

		if (!are_namesakes(our_name, their_name))
			return 0;
		if (!text_equal(our_name, their_name) || !their_rest || (!our_rest && !is_folder))
			return (size_t)(their_name - theirs) + strlen(their_name);
	}
	return 0;
}

static char *legal_component(const char *name, size_t depth)
{
	struct buffer legal = { 0 };

	if (is_reserved(name, depth))
		buffer_putc(&legal, '_');
	while (*name) {
		size_t length = text_equal(name, ".") ? 0 : legal_length(name);

		buffer_add(&legal, length ? name : "_", length ? length : 1);
		name += length ? length : 1;
	}
	return buffer_detach(&legal);
}

static bool try_path(struct part_names *names, const char *path, bool is_folder)
{
	SCOPED_STRING folded = filepath_folded(path);

	if (map_get(&names->files, folded) || (!is_folder && map_get(&names->folders, folded)))
		return false;
	map_put(is_folder ? &names->folders : &names->files, arena_string(&names->arena, folded),
		names);
	return true;
}

/* A number goes before the extension, which tells the content type. */
static void add_free_component(struct part_names *names, struct buffer *path, const char *name,
			       bool is_folder)
{
	const char *extension = text_or(strrchr(name + 1, '.'), name + strlen(name));
	size_t start = path->size;

	buffer_puts(path, name);
	for (unsigned number = 2; !try_path(names, path->data, is_folder); number++) {
		buffer_resize(path, start);
		buffer_printf(path, "%.*s-%u%s", (int)(extension - name), name, number, extension);
	}
}

const char *part_names_take(struct part_names *names, const char *wanted)
{
	SCOPED_STRING components = xstrdup(wanted);
	SCOPED(buffer) path = { 0 };
	size_t depth = 0;

	for (char *rest = components; rest;) {
		SCOPED_STRING name = legal_component(strsep(&rest, "/"), depth);

		if (rest && depth + 1 == FOLDER_DEPTH)
			continue;
		buffer_puts(&path, depth++ ? "/" : "");
		add_free_component(names, &path, name, rest != NULL);
	}
	return arena_string(&names->arena, path.data);
}

void part_names_release(struct part_names *names)
{
	map_release(&names->files);
	map_release(&names->folders);
	arena_release(&names->arena);
}

bool part_name_is_meant(const char *reference, const char *from, const char *to)
{
	SCOPED_STRING trimmed = text_trimmed(reference);
	char *rest = trimmed;
	SCOPED(buffer) reached = { 0 };
	SCOPED(uri) uri;

	uri_parse(&uri, reference);
	rest[strcspn(rest, "#")] = '\0';
	if (!text_equal(uri.path, rest) || strpbrk(rest, ":?") || strstr(rest, "//"))
		return false;
	if (*rest == '/')
		rest++;
	else
		buffer_add(&reached, from,
			   filepath_folder_length(from) - (strchr(from, '/') != NULL));
	while (rest) {
		SCOPED_STRING name = filepath_decoded(strsep(&rest, "/"));

		if (strchr(name, '/') || (text_equal(name, "..") && !reached.size))
			return false;
		if (text_equal(name, ".."))
			filepath_pop(&reached);
		else if (!text_equal(name, "."))
			filepath_push(&reached, name);
	}
	return text_equal(buffer_string(&reached), to);
}
