/* The changes of an object's properties, as its record shows them. */
#include "differ.h"

static bool is_compared_elsewhere(const struct xml_node *node, const char *name)
{
	return attr_is_reference(node, name) ||
	       (caex_is_object(node->kind) && (text_equal(name, "Name") || text_equal(name, "ID")));
}

static const struct xml_node *skip_objects(const struct xml_node *child)
{
	while (child && caex_is_object(child->kind))
		child = child->next;
	return child;
}

/* Most pairs differ only in their members, and need no records made. */
static bool surely_has_same_properties(const struct matching *matching, const struct pair *pair)
{
	const struct xml_node *old = skip_objects(pair->old->first),
			      *new = skip_objects(pair->new->first);

	for (; old && new; old = skip_objects(old->next), new = skip_objects(new->next)) {
		const struct pair *inner = matching_find(matching, old);

		if (!inner || !inner->is_same || inner->new != new)
			return false;
	}
	return !old && !new &&stray_texts_equal(pair->old, pair->new) &&
	       !matching->distrusts_prefixes &&attrs_equal(pair->old, pair->new,
							   is_compared_elsewhere);
}

static bool keeps_targets(struct matching *matching, const struct pair *pair)
{
	for (unsigned slot = 0; slot < reference_count(pair->old->kind); slot++)
		if (!matching_keeps_target(matching, pair, slot))
			return false;
	return true;
}

/* Whether nothing in a detail has changed but the spelling of its references. */
static bool has_only_followed(struct matching *matching, const struct pair *pair)
{
	size_t count = 0;

	if (!pair || pair->is_same || node_is_opaque(pair->old) || node_is_opaque(pair->new))
		return pair && pair->is_same;
	xml_each_child (child, pair->old) {
		if (!has_only_followed(matching, matching_pair_of(matching, child)))
			return false;
		count++;
	}
	xml_each_child (child, pair->new)
		count--;
	return !count && text_equal(node_text(pair->old), node_text(pair->new)) &&
	       attrs_equal(pair->old, pair->new, attr_is_reference) &&
	       keeps_targets(matching, pair);
}

/* Whether a line that spells references out would read the same if they had not followed. */
static bool is_mere_spelling(struct differ *differ, enum key key, const struct pair *pair)
{
	struct matching *matching = &differ->matching;

	if (pair && key == KEY_ALIAS)
		return text_equal(xml_attr(pair->old, "Alias"), xml_attr(pair->new, "Alias")) &&
		       differ_has_followed_file(differ, pair);
	if (pair && pair->old->kind == CAEX_REVISION)
		return matching_has_followed(matching, pair->old, pair->new);
	if (!pair || !reference_count(pair->old->kind))
		return false;
	if (key == KEY_ROLE || key == KEY_SUPPORTS)
		return keeps_targets(matching, pair);
	return !node_is_member(pair->old) && has_only_followed(matching, pair);
}

static bool is_left_to_others(enum key key)
{
	return key <= KEY_MIRROR || key == KEY_ATTRIBUTE_TYPE || key == KEY_PEER ||
	       key == KEY_TARGET;
}

static void read_facts(struct differ *differ, struct tree *tree, struct xml_node *node,
		       struct arena *arena, struct list *facts)
{
	struct subject subject = { .tree = tree, .node = node, .base = tree->root };
	SCOPED(properties) properties = { 0 };
	uintptr_t constraint = 0;

	properties_read(&properties, &subject);
	for (size_t i = 0; i < properties.count; i++) {
		const struct property *line = &properties.items[i];
		struct pair *pair = matching_pair_of(&differ->matching, line->node);

		if (line->key == KEY_CONSTRAINT)
			constraint = pair ? (uintptr_t)pair : (uintptr_t)line->node;
		if (is_left_to_others(line->key))
			continue;

		struct fact *fact = arena_alloc(arena, sizeof(*fact));

		*fact = (struct fact){ key_name(line->key), arena_string(arena, line->value),
				       key_is_of_constraint(line->key) ? constraint : 0, pair,
				       NULL };
		list_add(facts, fact);
	}
}

void diff_properties(struct differ *differ, const struct pair *pair)
{
	SCOPED(arena) arena = { 0 };
	SCOPED(sides) facts = { 0 };

	if (surely_has_same_properties(&differ->matching, pair))
		return;
	read_facts(differ, differ->old, pair->old, &arena, &facts.old);
	read_facts(differ, differ->new, pair->new, &arena, &facts.new);
	facts_match(&facts);
	list_each (struct fact, fact, &facts.old)
		if (fact->match && fact->pair == fact->match->pair &&
		    !text_equal(fact->value, fact->match->value) &&
		    is_mere_spelling(differ, key_find(fact->key), fact->pair))
			fact->value = fact->match->value;
	if (facts_differ(&facts))
		facts_report(differ, &facts, differ_change_of(differ, pair, CHANGE_CHANGED));
}
