#include "amlfs/state/dependents.h"

#include "amlfs/base/guid.h"
#include "amlfs/base/list_map.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "amlfs/caex/index.h"
#include "amlfs/check/check.h"
#include "amlfs/state/git.h"
#include "amlfs/state/log.h"
#include "amlfs/state/process.h"
#include "amlfs/state/removal.h"

/* What one of its references led to. */
struct awaited {
	struct xml_node *target;
	const char *id; /* the target's, or NULL */
	/* Where git has removed the target from; else NULL. */
	struct entry *directory;
	const char *name;
};

struct dependent {
	struct xml_node *node, *parent, *before;
	struct awaited slots[2];
	const struct entry *entry;
	const char *cause;
	uint64_t process, epoch;
};

struct dependents {
	struct map by_node;
	struct map forgotten; /* the nodes that were dependents, and shall stay away */
	struct map by_id;     /* lists of dependents, by the ID of a target or of its owner */
	struct map by_place;  /* the same, by the name_key() of a target that git has removed */
	struct map mirrors;   /* the last one under each name, by name_key() */
	struct list mappings;
	struct list fresh;	    /* noted since the last edit stood */
	struct references stranded; /* likewise */
};

struct dependents *dependents_new(void)
{
	return xcalloc(1, sizeof(struct dependents));
}

void dependents_free(struct dependents *dependents)
{
	list_map_release(&dependents->by_id);
	list_map_release(&dependents->by_place);
	map_release(&dependents->by_node);
	map_release(&dependents->forgotten);
	map_release(&dependents->mirrors);
	list_release(&dependents->fresh);
	list_release(&dependents->mappings);
	references_release(&dependents->stranded);
	free(dependents);
}

/* The ID by which a node is known: its own, or that of the nearest object above it that has one. */
static const char *nearest_id(const struct xml_node *node)
{
	while (node && !caex_id(node))
		node = node->parent;
	return node ? caex_id(node) : NULL;
}

static void await_target(struct session *session, struct dependent *dependent, unsigned slot,
			 bool by_place)
{
	struct xml_node *target = reference_target(dependent->node, slot);
	const struct entry *entry = by_place ? tree_entry_of(session->tree, target) : NULL;
	const char *id = nearest_id(target);
	struct awaited *awaited = &dependent->slots[slot];

	*awaited = (struct awaited){ .target = target, .id = target ? caex_id(target) : NULL };
	if (id)
		list_map_add(&session->dependents->by_id, id_hash(id), dependent);
	if (!entry || entry->node != target)
		return;
	awaited->directory = entry->parent;
	awaited->name = arena_string(&session->arena, entry->name);
	list_map_add(&session->dependents->by_place, name_key(entry->parent, entry->name),
		     dependent);
}

void dependent_note(struct session *session, struct xml_node *node, const struct xml_node *cause)
{
	struct dependent *dependent = arena_alloc(&session->arena, sizeof(*dependent));
	bool by_place = session->caller && git_grants(session->caller).takes_id;

	*dependent = (struct dependent){ .node = node,
					 .parent = node->parent,
					 .before = node->next,
					 .entry = tree_entry_of(session->tree, node),
					 .process = session->actor,
					 .epoch = session->epoch };
	dependent->cause = arena_printf(&session->arena, "%sit went with the %s '%s'",
					caex_is_object(node->kind) ? "" : "a mapping: ",
					caex_rules[cause->kind].noun, caex_name(cause));
	for (unsigned slot = 0; slot < reference_count(node->kind); slot++)
		await_target(session, dependent, slot, by_place);
	map_put_pointer(&session->dependents->by_node, node, dependent);
	map_remove_number(&session->dependents->forgotten, (uintptr_t)node);
	list_add(&session->dependents->fresh, dependent);
	if (caex_is_mapping_pair(node->kind))
		list_add(&session->dependents->mappings, dependent);
	if (dependent->entry && dependent->entry->type == ENTRY_MIRROR)
		map_put_number(&session->dependents->mirrors,
			       name_key(dependent->entry->parent, dependent->entry->name),
			       dependent);
}

void dependents_note_stranded(struct session *session, const struct xml_node *top)
{
	xml_each_below (node, top)
		if (caex_is_object(node->kind))
			weak_references_to(node, &session->dependents->stranded);
}

static void log_stranded(struct session *session)
{
	struct references *stranded = &session->dependents->stranded;

	for (size_t i = 0; i < stranded->count; i++) {
		const struct reference *reference = &stranded->items[i];

		if (!xml_document(reference->node) || xml_document(reference->target) ||
		    reference_target(reference->node, reference->slot))
			continue;

		SCOPED_STRING text = xasprintf(
			"its %s names the %s '%s', which was removed",
			reference_is_value(reference->node, reference->slot) ? "value" : "revision",
			caex_rules[reference->target->kind].noun, caex_name(reference->target));

		log_event(session, "stranded", tree_entry_of(session->tree, reference->node), text);
	}
	stranded->count = 0;
}

struct removal *dependent_removal(struct session *session, struct entry *directory,
				  const char *name)
{
	const struct dependent *dependent =
		map_get_number(&session->dependents->mirrors, name_key(directory, name));

	if (!dependent || dependent->process != session->actor || dependent->node->parent ||
	    dependent->parent != directory->node)
		return NULL;

	struct removal *removal =
		arena_alloc(&session->arena, sizeof(*removal) + sizeof(*removal->places));

	*removal = (struct removal){ directory, dependent->node, ENTRY_MIRROR, 1 };
	removal->places[0] =
		(struct former_place){ dependent->node, dependent->parent, dependent->before };
	return removal;
}

void dependent_forget(struct session *session, const struct xml_node *node)
{
	map_remove_number(&session->dependents->by_node, (uintptr_t)node);
	if (!node->parent)
		map_add_pointer(&session->dependents->forgotten, node);
}

bool dependent_is_forgotten(const struct session *session, const struct xml_node *node)
{
	return map_get_pointer(&session->dependents->forgotten, node);
}

void dependents_forget_mappings(struct session *session, const struct xml_node *owner)
{
	list_each (const struct dependent, dependent, &session->dependents->mappings)
		if (caex_object_of(dependent->parent) == owner)
			dependent_forget(session, dependent->node);
}

static bool is_waiting(struct session *session, const struct dependent *dependent)
{
	const struct face *face = dependent->node->view;

	if (dependent->node->parent || !xml_document(dependent->parent) ||
	    map_get_pointer(&session->dependents->by_node, dependent->node) != dependent)
		return false;
	if (!face || !face->home)
		return true;

	tree_sync(session->tree);

	/* Another may have been given its name since, as when git writes a link before its ends. */
	const struct xml_node *holder =
		face_find(session->tree, face->home, face->stem, face_suffix(dependent->node));

	if (!holder || holder == dependent->node)
		return true;
	dependent_forget(session, dependent->node);
	return false;
}

/*
 * What git has since put in the target's place, or NULL. It leaves a file alone that names
 * the same path in both commits, even if a mirror there has become a directory.
 */
static struct xml_node *successor(struct session *session, const struct dependent *dependent,
				  const struct awaited *awaited)
{
	if (!awaited->directory || dependent->process != session->actor ||
	    dependent->epoch == session->epoch || !tree_is_live(session->tree, awaited->directory))
		return NULL;

	const struct entry *entry = tree_lookup(session->tree, awaited->directory, awaited->name);
	struct xml_node *node = entry ? entry->node : NULL;

	return node && node->kind == awaited->target->kind && xml_document(node) ? node : NULL;
}

static bool rejoin(struct session *session, const struct dependent *dependent, unsigned slot)
{
	const struct awaited *awaited = &dependent->slots[slot];
	struct xml_node *node = dependent->node, *target = awaited->target;
	struct diag why;

	if (!target)
		return true;
	if (!xml_document(target))
		target = successor(session, dependent, awaited);
	if (!target)
		target = awaited->id ? index_find_id(document_of(node), awaited->id,
						     awaited->target->kind)
				     : reference_target(node, slot);
	return target && (reference_target(node, slot) == target ||
			  follow_point(node, slot, target, &why) == 0);
}

static void try_return(struct session *session, const struct dependent *dependent)
{
	size_t mark = log_of(session)->count;
	struct diag why;

	edit_insert_before(dependent->node, dependent->parent, dependent->before);
	if (!rejoin(session, dependent, 0) || !rejoin(session, dependent, 1) ||
	    check_edit(session->tree->project, mark, CHECK_EDIT, &why))
		xml_log_rollback(log_of(session), mark);
	else
		log_event(session, "restored", dependent->entry, "what it refers to is back");
}

static void wake_all(struct session *session, const struct list *waiting)
{
	for (size_t i = 0; waiting && i < waiting->count; i++)
		if (is_waiting(session, waiting->items[i]))
			try_return(session, waiting->items[i]);
}

static void wake_by_id(struct session *session, const struct xml_node *node)
{
	const char *id = caex_is_object(node->kind) ? nearest_id(node) : NULL;

	if (id)
		wake_all(session, map_get_number(&session->dependents->by_id, id_hash(id)));
}

static void wake_by_place(struct session *session, const struct xml_node *node)
{
	if (!session->dependents->by_place.count || !caex_is_object(node->kind))
		return;
	tree_sync(session->tree);

	const struct entry *entry = tree_entry_of(session->tree, node);

	if (entry && entry->node == node)
		wake_all(session, map_get_number(&session->dependents->by_place,
						 name_key(entry->parent, entry->name)));
}

void dependents_return(struct session *session, size_t mark)
{
	const struct xml_log *log = log_of(session);

	list_each (const struct dependent, dependent, &session->dependents->fresh)
		if (!dependent->node->parent)
			log_event(session, "removed", dependent->entry, dependent->cause);
	session->dependents->fresh.count = 0;
	log_stranded(session);
	/* The log grows on the way, since a mirror that returns may have a mirror of its own. */
	for (size_t i = mark; i < log->count && session->dependents->by_node.count; i++) {
		struct xml_change change = log->changes[i];
		bool has_new_id = change.type == XML_CHANGE_ATTRS &&
				  !text_equal(xml_attrs_find(change.value, "ID"),
					      xml_attr(change.node, "ID"));

		if (!(has_new_id || change.type == XML_CHANGE_PLACE) || !xml_document(change.node))
			continue;
		xml_each_below (node, change.node)
			wake_by_id(session, node);
		wake_by_place(session, change.node);
	}
}
