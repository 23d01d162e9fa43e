/*
 * Finding "twins": what both sides have added in one place, and is merged as
 * one node without a base.
 */
#include "amlfs/base/guid.h"
#include "merger.h"

static struct matching *matching_of(struct merger *merger, const struct xml_node *node)
{
	return document_of(node)->project == merger->ours->project ? &merger->to_ours
								   : &merger->to_theirs;
}

static bool is_single_newcomer(struct merger *merger, const struct xml_node *node)
{
	return !matching_find(matching_of(merger, node), node) &&
	       !map_get_pointer(&merger->hosts, node) && !map_get_pointer(&merger->sources, node);
}

static uint64_t name_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	(void)context;
	return caex_is_object(node->kind) ? hash_mix(node->kind, hash_string(caex_name(node))) : 0;
}

static uint64_t id_key(void *context, const void *item)
{
	const struct xml_node *node = item;

	if (!caex_is_object(node->kind) || !caex_id(node) || !is_single_newcomer(context, node))
		return 0;
	return hash_mix(node->kind, id_hash(caex_id(node)));
}

static uint64_t identity_key(void *context, const void *item)
{
	const struct xml_node *node = item;
	struct matching *matching = matching_of(context, node);

	if (!is_single_newcomer(context, node))
		return 0;
	if (node->kind == CAEX_ROLE)
		return hash_mix(node->kind, matching_target_key(matching, node, SLOT_CLASS));
	if (!node_is_member(node))
		return matching_detail_key(matching, node);
	return hash_mix(hash_mix(name_key(context, node), id_key(context, node)),
			matching_signature(matching, node));
}

static void link_in_order(void *context, const struct sides *group)
{
	for (size_t i = 0; i < group->old.count && i < group->new.count; i++)
		merger_link(context, group->new.items[i], group->old.items[i]);
}

static void link_single(void *context, const struct sides *group)
{
	if (sides_are_single(group))
		link_in_order(context, group);
}

/* Two objects with IDs of their own are two objects, whose names will then be in conflict. */
static void link_namesakes(void *context, const struct sides *group)
{
	struct merger *merger = context;
	const struct xml_node *ours = group->old.items[0], *theirs = group->new.items[0];

	if (is_single_newcomer(merger, ours) && is_single_newcomer(merger, theirs) &&
	    (!caex_id(ours) || !caex_id(theirs) ||
	     (merger->to_ours.ids_renewed && merger->to_theirs.ids_renewed)))
		link_single(context, group);
}

/* Returns whether any of them is new. */
static bool list_children(struct merger *merger, const struct xml_node *node, struct list *children)
{
	struct matching *matching = matching_of(merger, node);
	bool has_newcomer = false;

	xml_each_child (child, node) {
		list_add(children, child);
		has_newcomer = has_newcomer || !matching_find(matching, child);
	}
	return has_newcomer;
}

void plan_twins(struct merger *merger, const struct xml_node *ours, const struct xml_node *theirs)
{
	SCOPED(sides) children = { 0 };

	if (!list_children(merger, theirs, &children.new) ||
	    !list_children(merger, ours, &children.old))
		return;
	sides_group(&children, id_key, link_single, merger);
	sides_group(&children, identity_key, link_in_order, merger);
	sides_group(&children, name_key, link_namesakes, merger);
}
