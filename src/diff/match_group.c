/* Settling who is who in a group of nodes that share a key. */
#include "amlfs/diff/matching.h"

enum {
	LIKENESS_LIMIT = 4096 /* comparisons for one group */
};

struct candidate {
	struct xml_node *old, *new;
	double likeness;
};

void join_single(void *context, const struct sides *group)
{
	if (sides_are_single(group))
		matching_join(context, group->old.items[0], group->new.items[0]);
}

static void join_in_order(void *context, const struct sides *group)
{
	size_t at = 0;

	list_each (struct xml_node, old, &group->old) {
		while (at < group->new.count && matching_find(context, group->new.items[at]))
			at++;
		if (at < group->new.count)
			matching_join(context, old, group->new.items[at]);
	}
}

static void add_free(const struct matching *matching, const struct list *nodes, struct list *out)
{
	list_each (const struct xml_node, node, nodes)
		if (!matching_find(matching, node))
			list_add(out, node);
}

static struct features *features_of(struct matching *matching, const struct list *nodes)
{
	struct features *all = xcalloc(nodes->count, sizeof(*all));

	for (size_t i = 0; i < nodes->count; i++) {
		const struct xml_node *node = nodes->items[i];

		for (unsigned slot = SLOT_A; node->kind == CAEX_LINK && slot <= SLOT_B; slot++)
			features_add(&all[i], matching_target_key(matching, node, slot));
		features_collect(&all[i], &matching->digests, node);
	}
	return all;
}

static void free_features(struct features *all, size_t count)
{
	for (size_t i = 0; i < count; i++)
		features_release(&all[i]);
	free(all);
}

static int most_alike_first(const void *a, const void *b)
{
	const struct candidate *first = a, *second = b;

	return (first->likeness < second->likeness) - (first->likeness > second->likeness);
}

static void rank_candidates(struct matching *matching, const struct sides *sides,
			    struct list *ranked)
{
	struct features *old = features_of(matching, &sides->old);
	struct features *new = features_of(matching, &sides->new);

	for (size_t i = 0; i < sides->old.count; i++) {
		for (size_t j = 0; j < sides->new.count; j++) {
			struct candidate *candidate = xmalloc(sizeof(*candidate));

			*candidate = (struct candidate){ sides->old.items[i], sides->new.items[j],
							 features_likeness(&old[i], &new[j]) };
			list_add(ranked, candidate);
		}
	}
	list_sort(ranked, most_alike_first);
	free_features(old, sides->old.count);
	free_features(new, sides->new.count);
}

void join_alike(struct matching *matching, const struct sides *sides,
		bool (*accept)(struct matching *matching, const struct xml_node *old,
			       const struct xml_node *new, double likeness))
{
	SCOPED(sides) left = { 0 };
	struct list ranked = { 0 };

	add_free(matching, &sides->old, &left.old);
	add_free(matching, &sides->new, &left.new);
	if (!left.old.count || !left.new.count || left.old.count > LIKENESS_LIMIT / left.new.count)
		return;
	rank_candidates(matching, &left, &ranked);
	list_each (const struct candidate, candidate, &ranked)
		if (!matching_find(matching, candidate->old) &&
		    !matching_find(matching, candidate->new) &&
		    (!accept ||
		     accept(matching, candidate->old, candidate->new, candidate->likeness)))
			matching_join(matching, candidate->old, candidate->new);
	list_free_items(&ranked);
}

static uint64_t signature_key(void *context, const void *node)
{
	return matching_find(context, node) ? 0 : matching_signature(context, node);
}

void join_namesakes(void *context, const struct sides *group)
{
	if (sides_are_single(group)) {
		join_single(context, group);
		return;
	}

	size_t same_places = group->old.count == group->new.count ? group->old.count : 0;

	/* Of several equal ones, it is the one in the edited one's place that was edited. */
	for (size_t i = 0; i < same_places; i++)
		if (signature_key(context, group->old.items[i]) ==
		    signature_key(context, group->new.items[i]))
			matching_join(context, group->old.items[i], group->new.items[i]);
	sides_group(group, signature_key, join_in_order, context);
	join_alike(context, group, NULL);
	join_in_order(context, group);
}
