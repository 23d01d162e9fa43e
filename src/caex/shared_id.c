#include "shared_id.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/index.h"

static void find_holders(const struct xml_node *node, struct list *found)
{
	if (caex_is_object(node->kind) && caex_id(node))
		index_by_id(document_of(node)->project, caex_id(node), found);
}

void shared_id_holders(const struct xml_node *top, struct list *holders)
{
	SCOPED(map) seen = { 0 };

	xml_each_below (node, top) {
		SCOPED(list) found = { 0 };

		if (!map_get_pointer(&seen, node))
			find_holders(node, &found);
		for (size_t i = 0; found.count > 1 && i < found.count; i++) {
			map_add_pointer(&seen, found.items[i]);
			list_add(holders, found.items[i]);
		}
	}
}

/* Where an ID must be unique: the nearest class or library, or else the document's plant. */
static const struct xml_node *scope_of(const struct xml_node *node)
{
	while (node->parent && !caex_is_class(node->kind) && !caex_is_library(node->kind))
		node = node->parent;
	return node;
}

static bool meets_holder(const struct xml_node *node, const struct xml_node *top)
{
	SCOPED(list) found = { 0 };

	find_holders(node, &found);
	list_each (const struct xml_node, other, &found)
		if (!xml_contains(top, other) && scope_of(other) == scope_of(node))
			return true;
	return false;
}

void shared_id_renew(struct xml_node *top, const struct xml_node *old_parent)
{
	char id[GUID_TEXT_SIZE];

	/* Splitting and joining a plant only moves its hierarchies between files. */
	if (top->kind == CAEX_HIERARCHY || scope_of(top->parent) == scope_of(old_parent))
		return;
	xml_each_below (node, top) {
		if (meets_holder(node, top)) {
			guid_generate(id);
			edit_set_attr(node, "ID", id);
		}
	}
}
