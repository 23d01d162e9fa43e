#include "nest.h"

#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "relationships.h"

enum {
	NEST_DEPTH = 8 /* containers in one another; a zip archive can hold itself */
};

struct nest {
	struct part *file;
	struct buffer bytes;
	struct archive *archive;
	struct part_index index;
	struct list entry_points;
	const char *path;     /* the file's path, as that in the paths of the parts */
	size_t prefix_length; /* of that and its slash */
	struct diag fault;
};

void nests_release(struct nests *nests)
{
	list_each (struct nest, nest, &nests->all) {
		list_release(&nest->entry_points);
		part_index_release(&nest->index);
		archive_free(nest->archive);
		buffer_release(&nest->bytes);
	}
	list_free_items(&nests->all);
	map_release(&nests->by_file);
}

struct nest *nests_find(const struct nests *nests, const struct part *file)
{
	return map_get_pointer(&nests->by_file, file);
}

static void follow_file(struct nest *nest)
{
	const struct part *file = nest->file;
	struct arena *arena = &nest->index.arena;
	bool has_moved = !text_equal(nest->path, file->path);

	list_each (struct part, part, &nest->index.parts) {
		const char *inner = part->path + nest->prefix_length;

		part->container = nest->file;
		part->outside = file->outside;
		part->is_absent = file->is_absent;
		if (!has_moved)
			continue;
		part->path = arena_printf(arena, "%s/%s", file->path, inner);
		part->label = arena_printf(arena, "%s/%s", file->label, inner);
	}
	nest->path = file->path;
	nest->prefix_length = strlen(file->path) + 1;
}

void nests_follow(struct nests *nests)
{
	list_each (struct nest, nest, &nests->all)
		follow_file(nest);
}

static unsigned depth_of(const struct part *file)
{
	return file ? 1 + depth_of(file->container) : 0;
}

static int load(struct nests *nests, struct nest *nest, uint64_t taken, struct diag *why)
{
	uint64_t size = 0;
	bool is_signed;

	if (depth_of(nest->file) > NEST_DEPTH)
		return diag_fail(why, EFBIG, "more than the limit of %d containers in one another",
				 NEST_DEPTH);
	if (archive_open(&nest->bytes, &nest->archive, why))
		return -why->code;
	for (size_t i = 0; i < archive_count(nest->archive); i++)
		size += archive_entry(nest->archive, i).size;
	if (taken + nests->unpacked + size > LIMIT_UNPACKED_SIZE)
		return diag_fail(
			why, EFBIG,
			"the project's containers unpack to more than the limit of %llu MiB",
			LIMIT_UNPACKED_SIZE / MEBIBYTE);
	part_index_build(&nest->index, nest->archive, nest->file->label);
	if (relationships_read(&nest->index, nest->archive, &nest->entry_points, &is_signed, why))
		return -why->code;
	nests->unpacked += size;
	return 0;
}

struct nest *nests_add(struct nests *nests, struct part *file, struct buffer *bytes, uint64_t taken)
{
	struct nest *nest = xcalloc(1, sizeof(*nest));
	struct diag why;

	nest->file = file;
	nest->bytes = *bytes;
	*bytes = (struct buffer){ 0 };
	if (load(nests, nest, taken, &why)) {
		nest->fault = why;
		nest->index.parts.count = 0;
		archive_free(nest->archive);
		nest->archive = NULL;
		buffer_release(&nest->bytes);
	}
	follow_file(nest);
	list_add(&nests->all, nest);
	map_put_pointer(&nests->by_file, file, nest);
	return nest;
}

const struct diag *nest_fault(const struct nest *nest)
{
	return nest->archive ? NULL : &nest->fault;
}

struct part *nest_root(const struct nest *nest)
{
	return nest->archive ? nest->entry_points.items[0] : NULL;
}

const struct list *nest_parts(const struct nest *nest)
{
	return &nest->index.parts;
}

struct part *nest_resolve(const struct nest *nest, const struct part *from, const char *path)
{
	if (!nest->archive)
		return NULL;
	return part_index_resolve(&nest->index, from ? from->path + nest->prefix_length : "", path);
}

int nest_read(struct nest *nest, const struct part *part, struct buffer *out, struct diag *why)
{
	if (archive_read(nest->archive, part_entry(part), LIMIT_DOCUMENT_SIZE, out, why))
		return diag_prefix(why, "%s: ", part->label);
	return 0;
}

ssize_t nest_read_at(struct nest *nest, const struct part *part, void *bytes, size_t size,
		     uint64_t offset)
{
	return archive_read_at(nest->archive, part_entry(part), bytes, size, offset);
}
