#include "amlfs/caex/copy.h"

#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/file_reference.h"
#include "amlfs/caex/follow.h"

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
	struct xml_node *copy = edit_copy(parent, original, &copying->copies);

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

static int redirect(const struct copying *copying, const struct reference *original,
		    struct diag *why)
{
	struct xml_node *node = map_get_pointer(&copying->copies, original->node);
	struct xml_node *inner = map_get_pointer(&copying->copies, original->target);
	struct xml_node *target = inner ? inner : original->target;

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

void copying_release(struct copying *copying)
{
	map_release(&copying->copies);
	references_release(&copying->held);
}
