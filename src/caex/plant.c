#include "amlfs/caex/plant.h"

#include "amlfs/caex/reference.h"

void plant_collect(const struct project *project, enum caex_kind kind, struct list *found)
{
	project_each_document (document, project)
		caex_each (hierarchy, document->xml->root, CAEX_HIERARCHY)
			xml_each_below (node, hierarchy)
				if (node->kind == kind && (kind == CAEX_LINK || !caex_master(node)))
					list_add(found, node);
}

void plant_peers(const struct xml_node *interface, struct list *peers)
{
	SCOPED(references) links = { 0 };
	SCOPED(map) seen = { 0 };

	links_of(interface, &links);
	for (size_t i = 0; i < links.count; i++) {
		const struct reference *end = &links.items[i];
		const struct xml_node *peer =
			reference_target(end->node, end->slot == SLOT_A ? SLOT_B : SLOT_A);

		if (peer && peer != interface && map_add_pointer(&seen, peer))
			list_add(peers, peer);
	}
}

struct xml_node *plant_owner(const struct xml_node *interface)
{
	struct xml_node *owner = interface ? interface->parent : NULL;

	while (owner && owner->kind != CAEX_ELEMENT && !caex_is_class(owner->kind))
		owner = owner->parent;
	return owner;
}
