#include "layout.h"

#include "amlfs/base/filepath.h"
#include "amlfs/base/limits.h"
#include "amlfs/base/sorted.h"
#include "rearrange.h"

/* It holds the state that it displaced. */
struct layout_change {
	struct part *part;
	const char *path;  /* NULL for absent */
	uint64_t replaced; /* the bytes that layout_seal() frees, for all changes up to this one */
};

int body_new(const struct rope *content, struct body **made, struct diag *why)
{
	struct body *body = *made = xcalloc(1, sizeof(*body));

	if (content->size > LIMIT_DOCUMENT_SIZE)
		return diag_fail(why, EFBIG, "a part is limited to %zu MiB",
				 LIMIT_DOCUMENT_SIZE / MEBIBYTE);
	rope_flatten(content, &body->bytes);
	body->print = fingerprint_rope(content);
	return archive_compress(content, METHOD_DEFLATE, &body->packed, why);
}

void body_free(struct body *body)
{
	if (!body)
		return;
	buffer_release(&body->bytes);
	buffer_release(&body->packed.bytes);
	free(body);
}

void layout_release(struct layout *layout)
{
	list_each (const struct part, part, &layout->all)
		if (part_added(part))
			body_free(part_added(part)->body);
	list_release(&layout->all);
	list_release(&layout->toggled);
	path_census_release(&layout->census);
	free(layout->changes);
}

static void enrol_originals(struct layout *layout)
{
	if (layout->all.count)
		return;
	list_each (const struct part, part, &layout->index->parts) {
		list_add(&layout->all, part);
		path_census_count(&layout->census, part->path, 1);
	}
}

bool layout_may_clash(struct layout *layout, const char *path, bool is_folder)
{
	enrol_originals(layout);
	return path_census_clashes(&layout->census, path, is_folder);
}

/* The archive's parts come first, in its order; then the others, as they were added. */
static int by_rank(const void *a, const void *b)
{
	const struct added_part *first = part_added(a), *second = part_added(b);

	if (first && second)
		return (first->rank > second->rank) - (first->rank < second->rank);
	return (part_entry(a) > part_entry(b)) - (part_entry(a) < part_entry(b));
}

static void enter_folded(struct part_index *index, const struct part *part)
{
	SCOPED_STRING folded = filepath_folded(part->path);

	if (!map_get(&index->by_folded_path, folded))
		map_put(&index->by_folded_path, arena_string(&index->arena, folded), part);
}

static void withdraw(struct part_index *index, struct part *part)
{
	SCOPED_STRING folded = filepath_folded(part->path);

	part->is_absent = true;
	map_remove(&index->by_path, part->path);
	if (map_get(&index->by_folded_path, folded) == part)
		map_remove(&index->by_folded_path, folded);
}

void layout_toggle(struct layout *layout, size_t index)
{
	struct layout_change *change = &layout->changes[index];
	struct part_index *names = layout->index;
	struct part *part = change->part;
	const char *path = change->path;

	change->path = part->is_absent ? NULL : part->path;
	list_add(&layout->toggled, part);
	if (!part->is_absent) {
		withdraw(names, part);
		path_census_count(&layout->census, part->path, -1);
		list_remove_at(&names->parts, sorted_place(&names->parts, part, by_rank));
	}
	if (path) {
		part->is_absent = false;
		part->path = path;
		part->label = arena_printf(&names->arena, "%s/%s", layout->label, path);
		map_put(&names->by_path, path, part);
		enter_folded(names, part);
		path_census_count(&layout->census, path, 1);
		sorted_add(&names->parts, part, by_rank);
	}
}

static uint64_t replaced_before(const struct layout *layout, size_t mark)
{
	return mark ? layout->changes[mark - 1].replaced : 0;
}

uint64_t layout_replaced_size(const struct layout *layout, size_t mark)
{
	return replaced_before(layout, layout->count) - replaced_before(layout, mark);
}

void layout_seal(struct layout *layout, size_t index)
{
	if (layout->changes[index].replaced == replaced_before(layout, index))
		return;

	struct body *body = part_added(layout->changes[index].part)->body;

	buffer_release(&body->bytes);
	buffer_release(&body->packed.bytes);
	body->is_dropped = true;
}

/* Take away a part for the sake of its next version. */
static void supersede(struct layout *layout, struct part *part)
{
	const struct added_part *added = part_added(part);
	bool is_only_logged = added && !added->was_removed && !part->user;

	layout_place(layout, part, NULL);
	if (is_only_logged)
		layout->changes[layout->count - 1].replaced +=
			added->body->bytes.size + added->body->packed.bytes.size;
}

void layout_place(struct layout *layout, struct part *part, const char *path)
{
	if (!path && part_added(part))
		part_added(part)->was_removed = true;
	enrol_originals(layout);
	layout->changes =
		xgrow(layout->changes, layout->count, &layout->capacity, sizeof(*layout->changes));
	layout->changes[layout->count] =
		(struct layout_change){ part,
					path ? arena_string(&layout->index->arena, path) : NULL,
					replaced_before(layout, layout->count) };
	layout_toggle(layout, layout->count++);
}

static size_t entry_behind(const struct part *part)
{
	return part_added(part) ? part_added(part)->inherited : part_entry(part);
}

int layout_put(struct layout *layout, const char *path, const struct buffer *content,
	       struct part **made, struct diag *why)
{
	struct part *old = map_get(&layout->index->by_path, path);
	SCOPED(rope) bytes = { 0 };
	struct body *body;

	rope_borrow(&bytes, content->data, content->size);
	if (body_new(&bytes, &body, why)) {
		body_free(body);
		return -why->code;
	}

	struct added_part *added = arena_alloc(&layout->index->arena, sizeof(*added));

	*made = &added->packed.part;
	added->packed.entry = NO_ENTRY;
	added->inherited = old ? entry_behind(old) : NO_ENTRY;
	added->body = body;
	(*made)->size = content->size;
	(*made)->is_absent = true;
	enrol_originals(layout);
	added->rank = layout->all.count;
	list_add(&layout->all, *made);
	if (old)
		supersede(layout, old);
	layout_place(layout, *made, path);
	return 0;
}

/* A part that is put where one has been removed takes over its entry and its relationships. */
static size_t vacant_entry(const struct rearrangement *plan, const char *path)
{
	const struct part *former = map_get(&plan->index.by_path, path);

	return former && !map_get_number(&plan->by_entry, part_entry(former)) ? part_entry(former)
									      : NO_ENTRY;
}

static void plan_part(struct rearrangement *plan, const struct map *bodies, const struct part *part,
		      size_t entry)
{
	const struct added_part *added = part_added(part);
	struct fate fate = { .entry = entry, .path = part->path };

	if (added) {
		const struct body *body = map_get_pointer(bodies, part);

		fate.content = body ? &body->packed : &added->body->packed;
		fate.kind = part->holds_library ? PART_LIBRARY : part_kind_of(&added->body->bytes);
	}
	rearrangement_add(plan, fate);
}

int layout_apply(const struct layout *layout, const struct map *bodies, const struct buffer *bytes,
		 struct buffer *out, struct diag *why)
{
	SCOPED(rearrangement) plan = { 0 };

	if (rearrangement_open(&plan, bytes, why))
		return -why->code;
	list_each (const struct part, part, &layout->index->parts)
		if (entry_behind(part) != NO_ENTRY)
			plan_part(&plan, bodies, part, entry_behind(part));
	list_each (const struct part, part, &layout->index->parts)
		if (entry_behind(part) == NO_ENTRY)
			plan_part(&plan, bodies, part, vacant_entry(&plan, part->path));
	list_each (const struct part, part, &plan.index.parts)
		if (!map_get_number(&plan.by_entry, part_entry(part)))
			rearrangement_add(&plan, (struct fate){ .entry = part_entry(part) });
	return rearrangement_write(&plan, bytes, out, why);
}
