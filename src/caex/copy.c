#include "amlfs/caex/copy.h"

#include "amlfs/base/arena.h"
#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/mtp.h"

void copy_renew_id(struct xml_node *node)
{
	char id[GUID_TEXT_SIZE];

	if (!caex_is_object(node->kind) ||
	    !(caex_id(node) || node->kind == CAEX_ELEMENT || node->kind == CAEX_INTERFACE))
		return;
	guid_generate(id);
	edit_set_attr(node, "ID", id);
}

struct xml_node *copying_add(struct copying *copying, const struct xml_node *original,
			     struct xml_node *parent, const char *name)
{
	struct xml_node *copy = edit_copy(parent, original, NULL);

	/* Both have the same shape, also where edit_copy() has cloned a node with text in it. */
	for (const struct xml_node *from = original, *to = copy; from && to;
	     from = xml_walk(from, original), to = xml_walk(to, copy))
		map_put_pointer(&copying->copies, from, to);
	follow_capture_outgoing(original, &copying->held);
	edit_insert(copy, parent);
	xml_fit_namespaces(edit_log(parent), copy, original->parent);
	if (name)
		edit_set_attr(copy, "Name", name);
	xml_each_below (node, copy) {
		copy_renew_id(node);
		if (node->kind == CAEX_ATTRIBUTE)
			file_reference_carry(node, document_of(original));
	}
	return copy;
}

struct xml_node *copying_result(const struct copying *copying, struct xml_node *node)
{
	struct xml_node *copy = map_get_pointer(&copying->copies, node);

	return copy ? copy : node;
}

static int redirect(const struct copying *copying, const struct reference *original,
		    struct diag *why)
{
	struct xml_node *node = map_get_pointer(&copying->copies, original->node);
	struct xml_node *target = copying_result(copying, original->target);

	if (!node || reference_target(node, original->slot) == target)
		return 0;
	return follow_point(node, original->slot, target, why);
}

/* A mapping is read through its element's roles, so those come first. */
int copying_finish(struct copying *copying, struct diag *why)
{
	for (int mappings = 0; mappings < 2; mappings++)
		for (size_t i = 0; i < copying->held.count; i++)
			if (caex_is_mapping_pair(copying->held.items[i].node->kind) == mappings &&
			    redirect(copying, &copying->held.items[i], why))
				return -why->code;
	return 0;
}

/* A RefID that is the ID of an object becomes that of its copy. */
static const char *copied_id(const struct copying *copying, const struct xml_node *ref_id)
{
	SCOPED_STRING id = text_trimmed(caex_value(ref_id));
	const struct xml_node *copy =
		map_get_pointer(&copying->copies, index_find_id(document_of(ref_id), id, 0));

	return copy ? caex_id(copy) : NULL;
}

/* `renewed` has the new RefIDs, by the keys of the old. */
static void choose_ref_id(const struct copying *copying, const struct xml_node *element,
			  struct map *renewed, struct arena *arena)
{
	const struct xml_node *ref_id = element->kind == CAEX_ELEMENT ? mtp_ref_id(element) : NULL;
	const char *id = ref_id ? copied_id(copying, ref_id) : NULL;
	char fresh[GUID_TEXT_SIZE];

	if (!id && mtp_owns_ref_id(element)) {
		guid_generate(fresh);
		id = fresh;
	}
	if (id)
		map_put_number(renewed, mtp_ref_id_key(ref_id), arena_string(arena, id));
}

static void apply_ref_ids(struct xml_node *node, const struct map *renewed)
{
	struct xml_node *ref_id = node->kind == CAEX_ELEMENT ? mtp_ref_id(node) : NULL;
	const char *id = ref_id ? map_get_number(renewed, mtp_ref_id_key(ref_id)) : NULL;

	if (id)
		edit_set_child_text(ref_id, CAEX_VALUE, id);
	for (unsigned slot = SLOT_VALUE, end = reference_slots(node); slot < end; slot++) {
		SCOPED(buffer) item = { 0 };

		reference_add_text(&item, node, slot);
		id = map_get_number(renewed, id_hash(buffer_string(&item)));
		if (id)
			reference_set_text(node, slot, id);
	}
}

void copying_renew_ref_ids(const struct copying *copying, const struct list *tops)
{
	SCOPED(map) renewed = { 0 };
	SCOPED(arena) arena = { 0 };

	list_each (const struct xml_node, top, tops)
		xml_each_below (node, top)
			choose_ref_id(copying, node, &renewed, &arena);
	for (size_t i = 0; renewed.count && i < tops->count; i++)
		xml_each_below (node, tops->items[i])
			apply_ref_ids(node, &renewed);
}

void copying_release(struct copying *copying)
{
	map_release(&copying->copies);
	references_release(&copying->held);
}
