#include "part_index.h"

#include <fnmatch.h>

#include "amlfs/base/filepath.h"
#include "amlfs/store/uri.h"

/* Who gets a path that several entries would have, best first. */
enum claim {
	CLAIM_ENCODED, /* the name is the path, as OPC spells it */
	CLAIM_LITERAL, /* the name is the path */
	CLAIM_CLEANED,
};

struct candidate {
	struct packed_part *packed;
	const char *wanted;
	enum claim claim;
	unsigned namesakes; /* the last number tried after this path */
};

struct naming {
	struct part_index *index;
	struct list candidates; /* struct candidate, owned */
	struct map folders;	/* a set of the hashes of their paths */
	struct map first;	/* wanted path -> the best candidate for it */
};

static bool is_utf8(const char *text)
{
	uint32_t character;

	for (size_t left = strlen(text); left;) {
		int length = utf8_decode(text, left, &character);

		if (length <= 0)
			return false;
		text += length;
		left -= (size_t)length;
	}
	return true;
}

static void add_component(struct buffer *path, const char *raw)
{
	SCOPED_STRING decoded = filepath_decoded(raw);
	bool misleads = !*decoded || text_equal(decoded, ".") || text_equal(decoded, "..") ||
			strchr(decoded, '/') || !is_utf8(decoded);

	if (text_equal(raw, ".."))
		buffer_puts(path, "%2E%2E");
	else
		buffer_puts(path, misleads ? raw : decoded);
}

static const char *clean_path(struct arena *arena, const char *name)
{
	SCOPED_STRING components = xstrdup(name);
	SCOPED(buffer) path = { 0 };
	size_t depth = 0;

	for (char *rest = components; rest;) {
		const char *component = strsep(&rest, "/\\");

		if (!*component || text_equal(component, "."))
			continue;
		if (depth++)
			buffer_puts(&path, depth > FOLDER_DEPTH ? "%2F" : "/");
		add_component(&path, component);
	}
	return arena_string(arena, path.size ? path.data : "unnamed");
}

static enum claim claim_of(const char *name, const char *path)
{
	SCOPED(buffer) encoded = { 0 };

	uri_add_relative(&encoded, "", path);
	if (text_equal(name, encoded.data))
		return CLAIM_ENCODED;
	return text_equal(name, path) ? CLAIM_LITERAL : CLAIM_CLEANED;
}

static bool is_folder_entry(const struct archive_entry *entry)
{
	return !entry->size &&
	       (text_ends_with(entry->name, "/") || text_ends_with(entry->name, "\\"));
}

static bool is_relationships(const char *path)
{
	size_t length = filepath_folder_length(path);
	SCOPED_STRING folder = xstrndup(path, length ? length - 1 : 0);

	return strcasecmp(text_after_last(folder, '/'), "_rels") == 0 &&
	       fnmatch("*.rels", path + length, FNM_CASEFOLD) == 0;
}

static void list_part(struct part_index *index, struct packed_part *packed, const char *path)
{
	bool relates = is_relationships(path);

	packed->bookkeeping = relates || strcasecmp(path, CONTENT_TYPES_PATH) == 0;
	if (relates)
		list_add(&index->relationships, &packed->part);
	list_add(packed->bookkeeping ? &index->bookkeeping : &index->parts, &packed->part);
}

static void add_candidate(struct naming *naming, size_t number, const struct archive_entry *entry)
{
	struct part_index *index = naming->index;
	struct packed_part *packed = arena_alloc(&index->arena, sizeof(*packed));
	struct candidate *candidate = xmalloc(sizeof(*candidate));
	const char *path = clean_path(&index->arena, entry->name);

	list_part(index, packed, path);
	packed->entry = number;
	packed->part.size = entry->size;
	*candidate = (struct candidate){ packed, path, claim_of(entry->name, path), 1 };
	list_add(&naming->candidates, candidate);
	for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
		map_put_number(&naming->folders, hash_bytes(path, (size_t)(slash - path)), path);
}

static bool take_path(struct naming *naming, struct packed_part *packed, const char *path)
{
	if (map_get(&naming->index->by_path, path) ||
	    map_get_number(&naming->folders, hash_bytes(path, strlen(path))))
		return false;
	packed->part.path = path;
	map_put(&naming->index->by_path, path, packed);
	return true;
}

/* The folded path leads to the best candidate, even where that has to take a number. */
static void take_wanted_path(struct naming *naming, struct candidate *candidate)
{
	struct part_index *index = naming->index;
	SCOPED_STRING folded = filepath_folded(candidate->wanted);

	take_path(naming, candidate->packed, candidate->wanted);
	if (!map_get(&naming->first, candidate->wanted))
		map_put(&naming->first, candidate->wanted, candidate);
	if (!map_get(&index->by_folded_path, folded))
		map_put(&index->by_folded_path, arena_string(&index->arena, folded),
			candidate->packed);
}

static void take_numbered_path(struct naming *naming, const struct candidate *candidate)
{
	struct candidate *first = map_get(&naming->first, candidate->wanted);

	while (!candidate->packed->part.path)
		take_path(naming, candidate->packed,
			  arena_printf(&naming->index->arena, "%s~%u", candidate->wanted,
				       ++first->namesakes));
}

static int compare_claims(const void *a, const void *b)
{
	const struct candidate *first = a, *second = b;

	return (int)first->claim - (int)second->claim;
}

void part_index_build(struct part_index *index, const struct archive *archive, const char *label)
{
	struct naming naming = { .index = index };

	for (size_t i = 0; i < archive_count(archive); i++) {
		struct archive_entry entry = archive_entry(archive, i);

		if (!is_folder_entry(&entry))
			add_candidate(&naming, i, &entry);
	}
	list_sort(&naming.candidates, compare_claims);
	list_each (struct candidate, candidate, &naming.candidates)
		take_wanted_path(&naming, candidate);
	list_each (const struct candidate, candidate, &naming.candidates) {
		struct part *part = &candidate->packed->part;

		take_numbered_path(&naming, candidate);
		part->label = arena_printf(&index->arena, "%s/%s", label, part->path);
	}
	list_free_items(&naming.candidates);
	map_release(&naming.folders);
	map_release(&naming.first);
}

void part_index_release(struct part_index *index)
{
	list_release(&index->parts);
	list_release(&index->relationships);
	list_release(&index->bookkeeping);
	map_release(&index->by_path);
	map_release(&index->by_folded_path);
	arena_release(&index->arena);
}

/* As in any URI, ".." at the root stays at the root. */
static struct packed_part *find_spelling(const struct part_index *index, const char *folder,
					 const char *path)
{
	SCOPED_STRING components = xasprintf("%s%s", folder, path);
	SCOPED(buffer) joined = { 0 };

	for (char *rest = components; rest;) {
		const char *component = strsep(&rest, "/");

		if (text_equal(component, ".."))
			filepath_pop(&joined);
		else if (*component && !text_equal(component, "."))
			filepath_push(&joined, component);
	}

	struct packed_part *exact = map_get(&index->by_path, buffer_string(&joined));

	if (exact)
		return exact;

	SCOPED_STRING folded = filepath_folded(buffer_string(&joined));

	return map_get(&index->by_folded_path, folded);
}

static struct part *find_from(const struct part_index *index, const char *folder, const char *path)
{
	SCOPED_STRING decoded = filepath_decoded(path);
	struct packed_part *packed = find_spelling(index, folder, decoded);

	if (!packed)
		packed = find_spelling(index, folder, path);
	return packed && !packed->bookkeeping ? &packed->part : NULL;
}

/* Exporters write either form for either place, so the form only decides the order. */
struct part *part_index_resolve(const struct part_index *index, const char *from, const char *path)
{
	SCOPED_STRING beside = xstrndup(from, filepath_folder_length(from));
	bool absolute = path[0] == '/';
	struct part *part = find_from(index, absolute ? "" : beside, path);

	return part ? part : find_from(index, absolute ? beside : "", path);
}
