#include "nearby.h"

enum {
	PATIENCE = 256
};

enum direction {
	BACKWARD = -1,
	FORWARD = 1
};

static bool belongs_beyond(const struct xml_node *node, unsigned kind, enum direction direction)
{
	int own, sought;

	return !caex_child_rule(node->parent->kind, kind, &sought) ||
	       (caex_child_rule(node->parent->kind, node->kind, &own) &&
		(own - sought) * direction > 0);
}

/* The first of this kind, from `node` on. */
static const struct xml_node *seek(const struct xml_node *node, unsigned kind,
				   enum direction direction)
{
	for (size_t steps = 1; node && node->kind != kind; steps++) {
		if (steps % PATIENCE == 0 && belongs_beyond(node, kind, direction))
			return NULL;
		node = direction == FORWARD ? node->next : xml_previous(node);
	}
	return node;
}

const struct xml_node *nearby_child(const struct xml_node *parent, unsigned kind)
{
	return parent ? seek(parent->first, kind, FORWARD) : NULL;
}

const struct xml_node *nearby_next(const struct xml_node *node)
{
	return seek(node->next, node->kind, FORWARD);
}

void nearby_last_children(const struct xml_node *parent, unsigned kind, struct list *found)
{
	for (const struct xml_node *node = seek(xml_last(parent), kind, BACKWARD); node;
	     node = seek(xml_previous(node), kind, BACKWARD))
		list_add(found, node);
}

bool nearby_has_twin(const struct xml_node *node)
{
	return seek(xml_previous(node), node->kind, BACKWARD) || nearby_next(node);
}
