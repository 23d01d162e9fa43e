#include "file_matching.h"

struct reading {
	int err;
	struct diag *why;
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

static uint64_t content_key(void *context, const void *item)
{
	struct reading *reading = context;
	const struct file *file = item;
	SCOPED(buffer) bytes = { 0 };

	if (!file->partner && !reading->err)
		reading->err =
			store_read(file->tree->project->store, file->part, &bytes, reading->why);
	return bytes.size ? hash_bytes(bytes.data, bytes.size) : 0;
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
