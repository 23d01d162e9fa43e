#include "amlfs/diff/file_matching.h"

/* Fewer bytes may well be the same by chance, as in a placeholder. */
enum {
	TELLING_SIZE = 64
};

struct reading {
	int err;
	struct diag *why;
	struct map *guessed;
};

static uint64_t name_hash(const struct file *file)
{
	return hash_string(text_after_last(file->path, '/'));
}

static uint64_t path_key(void *context, const void *file)
{
	(void)context;
	return hash_string(((const struct file *)file)->path);
}

static uint64_t document_name_key(void *context, const void *item)
{
	const struct file *file = item;
	const struct document *document = file->part->user;

	(void)context;
	return !file->partner && document && document->version ? name_hash(file) : 0;
}

static uint64_t bytes_key(void *context, const void *item)
{
	struct reading *reading = context;
	const struct file *file = item;
	SCOPED(buffer) bytes = { 0 };

	if (!reading->err)
		reading->err =
			store_read(file->tree->project->store, file->part, &bytes, reading->why);
	return bytes.size ? hash_bytes(bytes.data, bytes.size) : 0;
}

static uint64_t content_key(void *context, const void *file)
{
	return ((const struct file *)file)->partner ? 0 : bytes_key(context, file);
}

static uint64_t named_content_key(void *context, const void *file)
{
	uint64_t content = content_key(context, file);

	return content ? hash_mix(content, name_hash(file)) : 0;
}

static void pair_single(void *context, const struct sides *group)
{
	struct file *old = group->old.items[0], *new = group->new.items[0];

	(void)context;
	if (!sides_are_single(group))
		return;
	old->partner = new;
	new->partner = old;
}

int files_match(const struct sides *files, struct diag *why)
{
	static group_key *const keys[] = { path_key, document_name_key, content_key,
					   named_content_key };
	struct reading reading = { .why = why };

	for (size_t i = 0; i < COUNT_OF(keys); i++)
		sides_group(files, keys[i], pair_single, &reading);
	return reading.err;
}

static void clear_if_telling(void *context, const struct sides *group)
{
	struct reading *reading = context;
	const struct file *old = group->old.items[0], *new = group->new.items[0];

	if (sides_are_single(group) && old->partner == new &&
	    (old->part->size >= TELLING_SIZE || name_hash(old) == name_hash(new)))
		map_remove_number(reading->guessed, (uintptr_t)old);
}

/* Whether the two are CAEX documents that have a hierarchy or library of one name. */
static bool share_a_section(const struct file *old, const struct file *new)
{
	const struct document *first = old->part->user, *second = new->part->user;
	SCOPED(map) names = { 0 };

	if (!first || !second || !first->version || !second->version)
		return false;
	xml_each_child (section, first->xml->root)
		if (caex_is_object(section->kind))
			map_put(&names, caex_name(section), section);
	xml_each_child (section, second->xml->root)
		if (caex_is_object(section->kind) && map_get(&names, caex_name(section)))
			return true;
	return false;
}

int files_find_guesses(const struct sides *files, struct map *guessed, struct diag *why)
{
	struct reading reading = { .why = why, .guessed = guessed };
	size_t before = guessed->count;

	list_each (const struct file, old, &files->old)
		if (old->partner && !text_equal(old->path, old->partner->path) &&
		    !(name_hash(old) == name_hash(old->partner) &&
		      share_a_section(old, old->partner)))
			map_add_pointer(guessed, old);
	if (guessed->count > before)
		sides_group(files, bytes_key, clear_if_telling, &reading);
	return reading.err;
}
