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

/* The links of both sides whose numbers mean nothing. */
struct numbering {
	struct merger *merger;
	struct map numbered;
};

static uint64_t wire_key(void *context, const void *node)
{
	const struct numbering *numbering = context;
	struct matching *matching = matching_of(numbering->merger, node);

	if (!map_get_pointer(&numbering->numbered, node) ||
	    !is_single_newcomer(numbering->merger, node))
		return 0;
	return hash_mix(node_stem_hash(node), matching_target_key(matching, node, SLOT_A) +
						      matching_target_key(matching, node, SLOT_B));
}

static void link_alike(void *context, const struct sides *group)
{
	link_namesakes(((struct numbering *)context)->merger, group);
}

static uint64_t telling_name_key(void *context, const void *node)
{
	const struct numbering *numbering = context;

	return map_get_pointer(&numbering->numbered, node) ? 0 : name_key(NULL, node);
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
	struct numbering numbering = { .merger = merger };

	if (!list_children(merger, theirs, &children.new) ||
	    !list_children(merger, ours, &children.old))
		return;
	sides_group(&children, id_key, link_single, merger);
	sides_group(&children, identity_key, link_in_order, merger);
	/* Without a base, links of one name are more likely one link that has been rewired. */
	if (merger->base) {
		links_find_numbered(ours, &numbering.numbered);
		links_find_numbered(theirs, &numbering.numbered);
	}
	sides_group(&children, wire_key, link_alike, &numbering);
	sides_group(&children, telling_name_key, link_alike, &numbering);
	map_release(&numbering.numbered);
}
