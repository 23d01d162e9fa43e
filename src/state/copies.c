#include "amlfs/state/copies.h"

#include "amlfs/base/guid.h"
#include "amlfs/base/list_map.h"
#include "amlfs/caex/index.h"
#include "amlfs/caex/reference.h"
#include "amlfs/state/caller.h"

/* Each key includes the process. */
struct copies {
	struct map by_id;   /* the latest copy, by the ID of its original */
	struct map values;  /* lists of attributes, by an ID that was written to them */
	struct map written; /* the attributes whose value was written */
	struct map makers;  /* the processes that have copied an object */
	struct map
		listed; /* the targets that were among listed extended attributes, by their text */
};

struct copies *copies_new(void)
{
	return xcalloc(1, sizeof(struct copies));
}

void copies_free(struct copies *copies)
{
	map_release(&copies->by_id);
	list_map_release(&copies->values);
	map_release(&copies->written);
	map_release(&copies->makers);
	map_release(&copies->listed);
	free(copies);
}

static uint64_t id_key(const struct session *session, const char *id)
{
	return hash_mix(session->actor, id_hash(id));
}

static uint64_t node_key(uint64_t process, const struct xml_node *node)
{
	return hash_mix(process, (uintptr_t)node);
}

static bool is_copier(const struct session *session)
{
	return session->caller && caller_copies(session->caller);
}

/* A program that does more than copy may mean the original, unless one new object holds both. */
static bool belong_together(const struct session *session, const struct xml_node *attribute,
			    const struct xml_node *copy)
{
	const struct xml_node *common = attribute;

	while (common && !xml_contains(common, copy))
		common = common->parent;
	return (common && !xml_is_parsed(common)) || is_copier(session);
}

static void redirect(struct session *session, struct xml_node *attribute)
{
	if (!xml_document(attribute) || !copies_value_came_from(session, session->actor, attribute))
		return;
	for (unsigned slot = SLOT_VALUE, end = reference_slots(attribute); slot < end; slot++) {
		SCOPED(buffer) item = { 0 };

		reference_add_text(&item, attribute, slot);

		const struct xml_node *copy =
			map_get_number(&session->copies->by_id, id_key(session, item.data));

		if (copy && xml_document(copy) && caex_id(copy) &&
		    belong_together(session, attribute, copy))
			reference_set_text(attribute, slot, caex_id(copy));
	}
}

void copies_note_value(struct session *session, struct xml_node *attribute)
{
	const char *rest = reference_text(attribute, SLOT_VALUE);
	SCOPED(buffer) item = { 0 };

	map_put_number(&session->copies->written, node_key(session->actor, attribute), attribute);
	/* Its data type may be yet to come. */
	while (id_list_next(&rest, &item))
		if (index_find_id(document_of(attribute), item.data, 0))
			list_map_add(&session->copies->values, id_key(session, item.data),
				     attribute);
	redirect(session, attribute);
}

/* A record can give a data type to the attributes in its object, through a class. */
static void redirect_within(struct session *session, struct xml_node *node)
{
	if (node->kind == CAEX_ATTRIBUTE)
		redirect(session, node);
	caex_each (attribute, node, CAEX_ATTRIBUTE)
		redirect_within(session, attribute);
}

void copies_note_record(struct session *session, struct xml_node *node, const char *id)
{
	struct copies *copies = session->copies;

	if (!text_is_empty(id) && !id_equal(id, caex_id(node))) {
		const struct list *values = map_get_number(&copies->values, id_key(session, id));

		map_put_number(&copies->by_id, id_key(session, id), node);
		map_put_number(&copies->makers, session->actor, node);
		for (size_t i = 0; values && i < values->count; i++)
			redirect(session, values->items[i]);
	}
	if (map_get_number(&copies->makers, session->actor))
		redirect_within(session, node);
}

bool copies_value_came_from(const struct session *session, uint64_t process,
			    const struct xml_node *attribute)
{
	return !text_is_empty(caex_value(attribute)) &&
	       map_get_number(&session->copies->written, node_key(process, attribute));
}

static uint64_t target_key(const struct session *session, const char *target)
{
	return hash_mix(session->actor, hash_string(target));
}

void copies_note_listed_target(struct session *session, const char *target)
{
	map_put_number(&session->copies->listed, target_key(session, target), session);
}

bool copies_carry_target(const struct session *session, const struct xml_node *attribute,
			 const char *target, bool is_new_file)
{
	return map_get_number(&session->copies->listed, target_key(session, target)) &&
	       (is_new_file ||
		map_get_number(&session->copies->written, node_key(session->actor, attribute)));
}

bool copies_bring_value(const struct session *session, const struct xml_node *attribute)
{
	return copies_value_came_from(session, session->actor, attribute) &&
	       (map_get_number(&session->copies->makers, session->actor) || is_copier(session));
}
