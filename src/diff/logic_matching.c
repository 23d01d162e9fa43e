#include "logic_matching.h"

#include "amlfs/base/guid.h"
#include "amlfs/diff/group.h"
#include "amlfs/tree/name.h"

static bool is_chart(const struct logic_item *item)
{
	return item->shape == LOGIC_TEXT && text_equal(item->name, "chart.txt");
}

/* A chart is drawn from the rest of its model, and a .meta shows the fields of its folder. */
void logic_list_items(struct tree *tree, struct entry *folder, struct list *entries)
{
	SCOPED(list) all = { 0 };

	tree_list(tree, folder, &all);
	list_each (const struct entry, entry, &all) {
		const struct logic_item *item = tree_logic_item(entry);

		if (item && !text_equal(entry->name, META_NAME) && !is_chart(item))
			list_add(entries, entry);
	}
}

struct entry *logic_matching_partner(const struct logic_matching *matching,
				     const struct logic_item *item)
{
	return item ? map_get_pointer(&matching->partners, item) : NULL;
}

const struct logic_item *logic_matching_transition(const struct logic_matching *matching,
						   const struct logic_item *item)
{
	for (const struct xml_node *node = item->node; node; node = node->parent) {
		const struct logic_item *transition = map_get_pointer(&matching->transitions, node);

		if (transition && transition->parent->parent == item->parent->parent)
			return transition;
	}
	return NULL;
}

bool logic_matching_has_transition(const struct logic_matching *matching,
				   const struct logic_item *from, const struct logic_item *to)
{
	return map_get_number(&matching->joined, hash_mix((uintptr_t)from, (uintptr_t)to));
}

static void note_transitions(struct logic_matching *matching, const struct logic_item *model)
{
	list_each (const struct logic_item, transition, logic_parts(model, "transitions")) {
		map_put_pointer(&matching->transitions, transition->node, transition);
		logic_each_value (from, transition, "from")
			logic_each_value (to, transition, "to")
				map_put_number(&matching->joined,
					       hash_mix((uintptr_t)from->item, (uintptr_t)to->item),
					       transition);
	}
}

/* The same number for an item and its partner. */
static uint64_t identity(const struct logic_matching *matching, const struct logic_item *item)
{
	const struct entry *partner = logic_matching_partner(matching, item);

	return (uintptr_t)item + (partner ? (uintptr_t)tree_logic_item(partner) : 0);
}

static const struct logic_item *free_item(const struct logic_matching *matching,
					  const struct entry *entry)
{
	const struct logic_item *item = tree_logic_item(entry);

	return logic_matching_partner(matching, item) ? NULL : item;
}

/* Namesakes of different namespaces or resources are told apart by those, not by their order. */
static uint64_t qualified_name_key(void *context, const void *entry)
{
	static const char *const places[] = { "namespace", "scope", "configuration" };
	const struct logic_item *item = free_item(context, entry);

	for (size_t i = 0; item && i < COUNT_OF(places); i++)
		if (logic_value(item, places[i]))
			return hash_mix(hash_mix(hash_string(item->name),
						 hash_string(logic_value(item, places[i]))),
					hash_string(text_or(logic_value(item, "resource"), "")) +
						item->shape);
	return 0;
}

static uint64_t name_key(void *context, const void *entry)
{
	const struct logic_item *item = free_item(context, entry);

	return item ? hash_mix(item->shape, hash_string(((const struct entry *)entry)->name)) : 0;
}

static uint64_t id_key(void *context, const void *entry)
{
	const struct logic_item *item = free_item(context, entry);
	const char *id = item ? logic_value(item, "id") : NULL;

	return id ? hash_mix(item->shape, id_hash(id)) : 0;
}

/* A transition is known by its steps, and the condition in it by the transition. */
static uint64_t ends_key(void *context, const void *entry)
{
	const struct logic_item *item = free_item(context, entry);
	const struct logic_item *transition =
		item ? logic_matching_transition(context, item) : NULL;
	uint64_t sum = 0;

	if (transition != item)
		return transition ? identity(context, transition) : 0;
	if (item)
		list_each (const struct logic_field, field, &item->fields)
			if (text_equal(field->key, "from") || text_equal(field->key, "to"))
				sum += hash_mix(hash_string(field->key),
						identity(context, field->item));
	return sum;
}

/* All that an item says but its name; 0 if that is nothing. */
static uint64_t digest(const struct logic_item *item)
{
	uint64_t sum = item->shape == LOGIC_TEXT ? hash_string(item->text) : 0;

	list_each (const struct logic_field, field, &item->fields)
		sum += hash_mix(hash_string(field->key), hash_string(field->value));
	list_each (const struct logic_item, child, &item->children)
		sum += hash_mix(hash_string(child->name), digest(child));
	return sum;
}

static uint64_t content_key(void *context, const void *entry)
{
	const struct logic_item *item = free_item(context, entry);
	bool has_own_name = item && item->node && item->shape != LOGIC_TEXT &&
			    !logic_matching_transition(context, item);

	return has_own_name ? digest(item) : 0;
}

static void join(void *context, const struct sides *group)
{
	struct logic_matching *matching = context;
	const struct entry *old = group->old.items[0], *new = group->new.items[0];

	if (!sides_are_single(group))
		return;
	map_put_pointer(&matching->partners, tree_logic_item(old), new);
	map_put_pointer(&matching->partners, tree_logic_item(new), old);
}

/* What is known by other parts comes after those. */
static int turn_of(const struct entry *group)
{
	return text_equal(group->name, "conditions") ? 2 : text_equal(group->name, "transitions");
}

static int by_turn(const void *a, const void *b)
{
	return turn_of(a) - turn_of(b);
}

void logic_matching_run(struct logic_matching *matching, struct entry *old, struct entry *new)
{
	static group_key *const keys[] = { qualified_name_key, name_key, id_key, ends_key,
					   content_key };
	SCOPED(sides) entries = { 0 };

	logic_list_items(matching->old, old, &entries.old);
	logic_list_items(matching->new, new, &entries.new);
	for (size_t i = 0; i < COUNT_OF(keys); i++)
		sides_group(&entries, keys[i], join, matching);
	list_sort(&entries.old, by_turn);
	list_each (struct entry, entry, &entries.old) {
		const struct logic_item *item = tree_logic_item(entry);
		struct entry *partner = logic_matching_partner(matching, item);

		if (!partner || item->shape != LOGIC_FOLDER)
			continue;
		if (item->node) {
			note_transitions(matching, item);
			note_transitions(matching, tree_logic_item(partner));
		}
		logic_matching_run(matching, entry, partner);
	}
}

void logic_matching_release(struct logic_matching *matching)
{
	map_release(&matching->partners);
	map_release(&matching->transitions);
	map_release(&matching->joined);
}
