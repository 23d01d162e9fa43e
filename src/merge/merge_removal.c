/* Planning what their side has removed. Nothing goes that our side has put work into. */
#include "merger.h"

static bool is_removed_by_them(struct merger *merger, const struct xml_node *ours)
{
	const struct xml_node *base = matching_partner(&merger->to_ours, ours);

	return base && !matching_partner(&merger->to_theirs, base);
}

/* The first node that our side has added, moved or edited, of those that would go with `node`. */
static const struct xml_node *find_our_work(struct merger *merger, const struct xml_node *node)
{
	const struct pair *pair = matching_pair_of(&merger->to_ours, node);

	if (!pair || matching_has_moved(&merger->to_ours, pair) ||
	    map_get_pointer(&merger->doubted, pair->old))
		return node;
	if (pair->is_same || !is_removed_by_them(merger, node))
		return NULL;
	if (content_is_edited(&merger->to_ours, pair))
		return node;
	for (const struct xml_node *child = node_is_opaque(node) ? NULL : node->first; child;
	     child = child->next) {
		const struct xml_node *work = find_our_work(merger, child);

		if (work)
			return work;
	}
	return NULL;
}

/* A link, mirror or mapping had to go with its target, and was not removed for its own sake. */
static void note_ties(struct merger *merger, struct step *step)
{
	const struct xml_node *node = step->nodes.ours;

	if (node->kind == CAEX_MAPPING && node->first)
		node = node->first;
	for (unsigned slot = 0; slot < reference_count(node->kind); slot++) {
		struct xml_node *target = reference_target(node, slot);

		if (target && !caex_is_class(target->kind) && !xml_contains(node, target) &&
		    is_removed_by_them(merger, target))
			step->tied_to[slot] = target;
	}
}

static void plan_removal(struct merger *merger, struct xml_node *base, struct xml_node *ours)
{
	struct step *step =
		merger_add_step(merger, STEP_REMOVE, (struct triple){ base, ours, NULL });

	map_put_pointer(&merger->placers, ours, step);
	note_ties(merger, step);
	step->concerns = find_our_work(merger, ours);
	if (!step->concerns)
		return;
	step->is_final = true;
	step->conflict =
		arena_printf(&merger->arena, "removed by %s, changed by %s",
			     merger_side_name(merger, false), merger_side_name(merger, true));
}

void plan_removals(struct merger *merger, const struct xml_node *base)
{
	xml_each_child (child, base) {
		if (matching_find(&merger->to_theirs, child))
			continue;

		const struct pair *pair = matching_pair_of(&merger->to_ours, child);

		if (pair && !is_removed_by_them(merger, pair->new->parent))
			plan_removal(merger, child, pair->new);
		/* Our side may have taken something out of it. */
		if (!pair || !pair->is_same)
			plan_removals(merger, child);
	}
}
