#include "amlfs/caex/usage.h"

enum usage_kind usage_kind_of(const struct reference *reference)
{
	const struct xml_node *node = reference->node;

	if (reference_is_weak(reference->slot))
		return reference_is_value(node, reference->slot) ? USAGE_IDREF : USAGE_REVISION;
	if (node->kind == CAEX_LINK)
		return USAGE_LINK;
	if (caex_is_mapping_pair(node->kind))
		return USAGE_MAPPING;
	if (caex_is_class(node->kind))
		return USAGE_DERIVED;
	return caex_is_class(reference->target->kind) ? USAGE_INSTANCE : USAGE_MIRROR;
}

const struct xml_node *usage_place(const struct xml_node *node)
{
	while (node->parent && (node->kind == CAEX_ATTRIBUTE || node->kind == CAEX_INTERFACE ||
				node->kind == CAEX_ROLE))
		node = node->parent;
	return node;
}

void usage_collect(const struct xml_node *object, struct references *own, struct references *inner)
{
	xml_each_below (node, object) {
		SCOPED(references) found = { 0 };

		if (caex_is_object(node->kind))
			references_to(node, &found);
		for (size_t i = 0; i < found.count; i++) {
			if (usage_place(node) == usage_place(object))
				references_add(own, found.items[i]);
			else if (!xml_contains(object, found.items[i].node))
				references_add(inner, found.items[i]);
		}
	}
}
