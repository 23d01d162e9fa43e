#include "outline.h"

#include <inttypes.h>

#include "amlfs/base/list_map.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/instance.h"
#include "amlfs/caex/path.h"

/* These read the same in every instance as they are. */
static bool maps_names(const struct xml_node *node)
{
	return node->kind == CAEX_ATTRIBUTE_MAPPING || node->kind == CAEX_INTERFACE_NAME_MAPPING;
}

/* A hash of the names that lead to the member, since an item of a list may hold no blank. */
static void add_member(struct buffer *out, struct reading reading, const struct xml_node *member)
{
	uint64_t hash = 0;

	for (; member != reading.instance; member = member->parent) {
		const char *name = reading.names ? map_get_pointer(reading.names, member) : NULL;

		hash = hash_mix(hash_mix(hash, member->kind),
				hash_string(text_or(name, caex_name(member))));
	}
	buffer_printf(out, "#%016" PRIx64, hash);
}

static void add_without_alias(struct buffer *out, const char *text)
{
	SCOPED(path) path;

	path_parse(&path, text, "/");
	path_format(out, NULL, &path.parts, '/', PATH_SPECIAL_3);
}

static void add_plain(struct buffer *out, struct reading reading, const struct xml_node *node,
		      unsigned slot)
{
	const struct xml_node *target = reference_target(node, slot);

	if (target && xml_contains(reading.instance, target))
		add_member(out, reading, target);
	else if (reference_is_weak(slot) || reference_count(node->kind) != 1)
		reference_add_text(out, node, slot);
	else if (target && caex_is_class(target->kind))
		class_add_path(out, target);
	else
		add_without_alias(out, reference_text(node, slot));
}

char *plain_attr(struct reading reading, const struct xml_node *node, const char *name)
{
	const char *text = xml_attr(node, name);
	SCOPED(buffer) plain = { 0 };

	if (!text)
		return NULL;
	if (!reading.instance || maps_names(node))
		return xstrdup(text);
	for (unsigned slot = 0; slot < reference_count(node->kind); slot++)
		if (text_equal(name, reference_attr(node->kind, slot)))
			add_plain(&plain, reading, node, slot);
	return xstrdup(plain.size ? plain.data : text);
}

char *plain_id_value(struct reading reading, const struct xml_node *attribute)
{
	SCOPED(buffer) plain = { 0 };

	if (!reading.instance || attribute->kind != CAEX_ATTRIBUTE)
		return NULL;
	for (unsigned slot = SLOT_VALUE, end = reference_slots(attribute); slot < end; slot++) {
		add_plain(&plain, reading, attribute, slot);
		buffer_putc(&plain, ' ');
	}
	return plain.size ? text_trimmed(plain.data) : NULL;
}

/* edit_copy() does not tell of the nodes that it clones, but both have the same shape. */
static struct xml_node *copy_noting(const struct xml_node *top, struct map *copies)
{
	struct xml_node *copy = edit_copy(top, top, NULL);

	for (const struct xml_node *from = top, *to = copy; from && to;
	     from = xml_walk(from, top), to = xml_walk(to, copy))
		map_put_pointer(copies, from, to);
	return copy;
}

static void note_references(struct outline *outline, const struct xml_node *node,
			    const struct map *copies)
{
	struct xml_node *copy = map_get_pointer(copies, node);

	for (unsigned slot = 0, end = reference_slots(node); slot < end; slot++) {
		struct xml_node *target = reference_target(node, slot);
		struct xml_node *inner = map_get_pointer(copies, target);

		if (!target || maps_names(node))
			continue;

		struct reference *reference = arena_alloc(&outline->arena, sizeof(*reference));

		*reference = (struct reference){ .slot = slot, .target = inner ? inner : target };
		list_map_add(&outline->references, (uintptr_t)copy, reference);
	}
}

static void make_plain(struct xml_node *copy, const struct xml_node *node, struct reading reading)
{
	SCOPED(xml_log) unlogged = { 0 };
	SCOPED_STRING value = plain_id_value(reading, node);
	struct xml_node *holder = caex_child(copy, CAEX_VALUE);

	for (unsigned slot = 0; slot < reference_count(node->kind); slot++) {
		const char *name = reference_attr(node->kind, slot);
		SCOPED_STRING text = plain_attr(reading, node, name);

		xml_set_attr(&unlogged, copy, name, text);
	}
	if (value && holder && !holder->first)
		xml_set_text(&unlogged, holder, value);
	if (caex_is_object(copy->kind))
		xml_set_attr(&unlogged, copy, "ID", NULL);
}

/* `made` leads from the classes' nodes to the instance's, and `copies` on to the outline's. */
static void restore_ids(const struct xml_node *class, const struct map *made,
			const struct map *copies)
{
	SCOPED(xml_log) unlogged = { 0 };
	SCOPED(list) chain = { 0 };

	inherit_chain(class, &chain);
	list_each (const struct xml_node, base, &chain) {
		xml_each_below (node, base) {
			struct xml_node *copy =
				map_get_pointer(copies, map_get_pointer(made, node));

			if (copy && caex_is_object(copy->kind) && !caex_id(copy))
				xml_set_attr(&unlogged, copy, "ID", caex_id(node));
		}
	}
}

static void record(struct outline *outline, const struct xml_node *fresh,
		   const struct xml_node *class, const struct map *made)
{
	SCOPED(map) spelled = { 0 };
	SCOPED(map) copies = { 0 };

	copy_noting(fresh, &spelled);
	outline->top = copy_noting(fresh, &copies);
	xml_each_below (node, fresh) {
		struct xml_node *copy = map_get_pointer(&copies, node);

		map_put_pointer(&outline->spelled, copy, map_get_pointer(&spelled, node));
		note_references(outline, node, &copies);
		make_plain(copy, node, (struct reading){ .instance = fresh });
	}
	restore_ids(class, made, &copies);
}

/* References resolve only in an attached instance, so one is made for a moment. */
int outline_make(struct outline *outline, struct xml_node *class, const struct document *document,
		 struct diag *why)
{
	struct xml_log *log = &document->project->log;
	size_t mark = log->count;
	struct xml_node *fresh =
		edit_add(edit_add(document->xml->root, CAEX_HIERARCHY), CAEX_ELEMENT);
	SCOPED(map) made = { 0 };
	int err = instance_fill_noting(fresh, class, &made, why);

	if (!err)
		record(outline, fresh, class, &made);
	xml_log_rollback(log, mark);
	return err;
}

void outline_release(struct outline *outline)
{
	map_release(&outline->spelled);
	list_map_release(&outline->references);
	arena_release(&outline->arena);
}
