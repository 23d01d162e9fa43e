/* Taking a removal along into the tree that a reload has built, so that it can be reversed there.
 */
#include "amlfs/caex/index.h"
#include "amlfs/state/removal.h"
#include "amlfs/xml/write.h"

/* The child of `parent` that has the place of `node` among the children of its kind. */
static struct xml_node *child_like(const struct xml_node *parent, const struct xml_node *node)
{
	struct xml_node *child = caex_child(parent, node->kind);

	for (const struct xml_node *earlier = caex_child(node->parent, node->kind);
	     child && earlier != node; earlier = caex_next(earlier))
		child = caex_next(child);
	return child;
}

/* The node of `fresh` that has the path of `node` in `old`, or NULL. */
static struct xml_node *counterpart(struct tree *old, struct tree *fresh,
				    const struct xml_node *node)
{
	const struct entry *entry = node && xml_document(node) ? tree_entry_of(old, node) : NULL;
	SCOPED(buffer) path = { 0 };
	bool missing;

	if (!entry)
		return NULL;
	if (entry->node != node) {
		const struct xml_node *parent = counterpart(old, fresh, node->parent);

		return parent ? child_like(parent, node) : NULL;
	}
	entry_add_path(&path, entry);
	entry = tree_follow(fresh, fresh->root, path.data, &missing);
	return entry && entry->node && entry->node->kind == node->kind ? entry->node : NULL;
}

/* A detached copy for `parent`; NULL if the other program has given its ID to an object. */
static struct xml_node *copy_for(const struct former_place *place, const struct xml_node *parent)
{
	const char *id = caex_is_object(place->node->kind) ? caex_id(place->node) : NULL;
	SCOPED(xml_log) unlogged = { 0 };
	SCOPED(buffer) text = { 0 };
	struct xml_node *copy;
	struct diag why;

	if (id && index_find_id(document_of(parent), id, place->node->kind))
		return NULL;
	/* Only in its place does it know its namespaces. */
	xml_place(&unlogged, place->node, place->parent, NULL);
	xml_write_portable(place->node, &text);
	xml_log_rollback(&unlogged, 0);
	if (xml_parse_portable(xml_owner(parent), text.data, &copy, &why))
		return NULL;
	caex_classify(copy, parent->kind, xml_owner(parent)->root->name->uri);
	return copy;
}

struct removal *removal_carry(struct session *session, struct tree *old,
			      const struct removal *removal, struct entry *directory)
{
	struct removal *carried = arena_alloc(
		&session->arena, sizeof(*carried) + removal->count * sizeof(*carried->places));

	carried->directory = directory;
	carried->type = removal->type;
	carried->node = counterpart(old, session->tree, removal->node);
	for (size_t i = 0; i < removal->count; i++) {
		const struct former_place *place = &removal->places[i];
		struct xml_node *parent = counterpart(old, session->tree, place->parent);
		struct xml_node *copy =
			parent && !place->node->parent ? copy_for(place, parent) : NULL;

		/* The last is the object itself, or its Value. */
		if (!copy && i + 1 == removal->count)
			return NULL;
		if (!copy)
			continue;
		if (place->node == removal->node)
			carried->node = copy;
		carried->places[carried->count++] =
			(struct former_place){ copy, parent,
					       counterpart(old, session->tree, place->before) };
	}
	return carried->node ? carried : NULL;
}
