#include "orphan.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "amlfs/check/check.h"
#include "removal.h"

/* What one of its references led to. */
struct awaited {
	struct xml_node *target;
	const char *id; /* the target's, or NULL */
};

struct orphan {
	struct xml_node *node, *parent, *before;
	struct awaited slots[2];
	const struct entry *entry;
	const char *cause;
	uint64_t process;
};

struct orphans {
	struct map by_node;
	struct map by_id;   /* lists of orphans, by the ID of a target or of its owner */
	struct map mirrors; /* the last one under each name, by name_key() */
	struct list mappings;
	struct list fresh; /* noted since the last edit stood */
};

struct orphans *orphans_new(void)
{
	return xcalloc(1, sizeof(struct orphans));
}

void orphans_free(struct orphans *orphans)
{
	map_each (slot, &orphans->by_id) {
		list_release(slot->value);
		free(slot->value);
	}
	map_release(&orphans->by_id);
	map_release(&orphans->by_node);
	map_release(&orphans->mirrors);
	list_release(&orphans->fresh);
	list_release(&orphans->mappings);
	free(orphans);
}

/* The ID by which a node is known: its own, or that of the nearest object above it that has one. */
static const char *nearest_id(const struct xml_node *node)
{
	while (node && !caex_id(node))
		node = node->parent;
	return node ? caex_id(node) : NULL;
}

static void await(struct orphans *orphans, const char *id, const struct orphan *orphan)
{
	struct list *waiting = id ? map_get_number(&orphans->by_id, id_hash(id)) : NULL;

	if (id && !waiting) {
		waiting = xcalloc(1, sizeof(*waiting));
		map_put_number(&orphans->by_id, id_hash(id), waiting);
	}
	if (id)
		list_add(waiting, orphan);
}

void orphan_note(struct session *session, struct xml_node *node, const struct xml_node *cause)
{
	struct orphan *orphan = arena_alloc(&session->arena, sizeof(*orphan));

	*orphan = (struct orphan){ .node = node,
				   .parent = node->parent,
				   .before = node->next,
				   .entry = tree_entry_of(session->tree, node),
				   .process = session->actor };
	orphan->cause = arena_printf(&session->arena, "%sit went with the %s '%s'",
				     caex_is_object(node->kind) ? "" : "a mapping: ",
				     caex_rules[cause->kind].noun, caex_name(cause));
	for (unsigned slot = 0; slot < reference_count(node->kind); slot++) {
		struct xml_node *target = reference_target(node, slot);

		orphan->slots[slot] = (struct awaited){ target, target ? caex_id(target) : NULL };
		await(session->orphans, nearest_id(target), orphan);
	}
	map_put_pointer(&session->orphans->by_node, node, orphan);
	list_add(&session->orphans->fresh, orphan);
	if (caex_is_mapping_pair(node->kind))
		list_add(&session->orphans->mappings, orphan);
	if (orphan->entry && orphan->entry->type == ENTRY_MIRROR)
		map_put_number(&session->orphans->mirrors,
			       name_key(orphan->entry->parent, orphan->entry->name), orphan);
}

struct removal *orphan_vacancy(struct session *session, struct entry *directory, const char *name)
{
	const struct orphan *orphan =
		map_get_number(&session->orphans->mirrors, name_key(directory, name));

	if (!orphan || orphan->process != session->actor || orphan->node->parent ||
	    orphan->parent != directory->node)
		return NULL;

	struct removal *removal =
		arena_alloc(&session->arena, sizeof(*removal) + sizeof(*removal->places));

	*removal = (struct removal){ directory, orphan->node, ENTRY_MIRROR, 1 };
	removal->places[0] = (struct former_place){ orphan->node, orphan->parent, orphan->before };
	return removal;
}

void orphan_forget(struct session *session, const struct xml_node *node)
{
	map_remove_number(&session->orphans->by_node, (uintptr_t)node);
}

void orphans_forget_mappings(struct session *session, const struct xml_node *owner)
{
	list_each (const struct orphan, orphan, &session->orphans->mappings)
		if (caex_object_of(orphan->parent) == owner)
			orphan_forget(session, orphan->node);
}

static bool is_waiting(struct session *session, const struct orphan *orphan)
{
	const struct face *face = orphan->node->view;

	if (orphan->node->parent || !xml_document(orphan->parent) ||
	    map_get_pointer(&session->orphans->by_node, orphan->node) != orphan)
		return false;
	if (!face || !face->home)
		return true;

	tree_sync(session->tree);

	/* Another may have been given its name since, as when git writes a link before its ends. */
	const struct xml_node *holder =
		face_find(session->tree, face->home, face->stem, face_suffix(orphan->node));

	if (!holder || holder == orphan->node)
		return true;
	orphan_forget(session, orphan->node);
	return false;
}

static bool rejoin(const struct orphan *orphan, unsigned slot)
{
	const struct awaited *awaited = &orphan->slots[slot];
	struct xml_node *node = orphan->node, *target = awaited->target;
	struct diag why;

	if (!target)
		return true;
	if (!xml_document(target))
		target = awaited->id ? index_find_id(document_of(node), awaited->id, target->kind)
				     : reference_target(node, slot);
	return target && (reference_target(node, slot) == target ||
			  follow_point(node, slot, target, &why) == 0);
}

static void try_return(struct session *session, const struct orphan *orphan)
{
	size_t mark = log_of(session)->count;
	struct diag why;

	edit_insert_before(orphan->node, orphan->parent, orphan->before);
	if (!rejoin(orphan, 0) || !rejoin(orphan, 1) ||
	    check_edit(session->tree->project, mark, CHECK_EDIT, &why))
		xml_log_rollback(log_of(session), mark);
	else
		log_event(session, "restored", orphan->entry, "what it refers to is back");
}

static void wake(struct session *session, const struct xml_node *node)
{
	const char *id = caex_is_object(node->kind) ? nearest_id(node) : NULL;
	const struct list *waiting =
		id ? map_get_number(&session->orphans->by_id, id_hash(id)) : NULL;

	for (size_t i = 0; waiting && i < waiting->count; i++)
		if (is_waiting(session, waiting->items[i]))
			try_return(session, waiting->items[i]);
}

void orphans_return(struct session *session, size_t mark)
{
	const struct xml_log *log = log_of(session);

	list_each (const struct orphan, orphan, &session->orphans->fresh)
		if (!orphan->node->parent)
			log_event(session, "removed", orphan->entry, orphan->cause);
	session->orphans->fresh.count = 0;
	/* The log grows on the way, since a mirror that returns may have a mirror of its own. */
	for (size_t i = mark; i < log->count && session->orphans->by_node.count; i++) {
		struct xml_change change = log->changes[i];
		bool has_new_id = change.type == XML_CHANGE_ATTRS &&
				  !text_equal(xml_attrs_find(change.value, "ID"),
					      xml_attr(change.node, "ID"));

		if ((has_new_id || change.type == XML_CHANGE_PLACE) && xml_document(change.node))
			xml_each_below (node, change.node)
				wake(session, node);
	}
}
