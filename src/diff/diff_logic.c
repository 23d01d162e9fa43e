/* The changes in a logic model. Its items are matched by name, and else by ID. */
#include "amlfs/base/guid.h"
#include "amlfs/tree/name.h"
#include "differ.h"

#define CHART_NAME "chart.txt"
#define NOUN "logic"

struct folder_match {
	struct differ *differ;
	struct map partners; /* of entries, both ways */
};

static const char *id_of(const struct entry *entry)
{
	const struct logic_item *item = tree_logic_item(entry);

	if (item)
		list_each (const struct logic_field, field, &item->fields)
			if (text_equal(field->key, "id"))
				return field->value;
	return NULL;
}

static struct change change_of(struct differ *differ, enum change_type type,
			       const struct entry *old, const struct entry *new)
{
	const char *id = id_of(new ? new : old);

	return (struct change){ .type = type,
				.path = describe_place(differ->arena, new ? new : old),
				.old_path = old ? describe_place(differ->arena, old) : NULL,
				.object = NOUN,
				.id = id ? arena_string(differ->arena, id) : NULL };
}

static void read_facts(const struct logic_item *item, struct arena *arena, struct list *facts)
{
	list_each (const struct logic_field, field, &item->fields) {
		struct fact *fact = arena_alloc(arena, sizeof(*fact));

		*fact = (struct fact){ .key = field->key, .value = field->value };
		list_add(facts, fact);
	}
}

static void compare_items(struct differ *differ, struct entry *old, struct entry *new)
{
	const struct logic_item *before = tree_logic_item(old), *after = tree_logic_item(new);
	SCOPED(arena) arena = { 0 };
	SCOPED(sides) facts = { 0 };

	read_facts(before, &arena, &facts.old);
	read_facts(after, &arena, &facts.new);
	facts_match(&facts);
	if (facts_differ(&facts))
		facts_report(differ, &facts, change_of(differ, CHANGE_CHANGED, old, new));
	if (before->shape == LOGIC_FOLDER)
		diff_logic(differ, old, new);
	if (before->shape != LOGIC_TEXT || text_equal(before->text, after->text))
		return;

	struct change change = change_of(differ, CHANGE_CHANGED, old, new);

	change.old.text = arena_string(differ->arena, before->text);
	change.new.text = arena_string(differ->arena, after->text);
	differ_add(differ, change);
}

static uint64_t name_key(void *context, const void *item)
{
	const struct entry *entry = item;

	(void)context;
	return hash_mix(tree_logic_item(entry)->shape, hash_string(entry->name));
}

static uint64_t id_key(void *context, const void *entry)
{
	const struct folder_match *match = context;

	if (!id_of(entry) || map_get_pointer(&match->partners, entry))
		return 0;
	return hash_mix(tree_logic_item(entry)->shape, id_hash(id_of(entry)));
}

static void compare_group(void *context, const struct sides *group)
{
	struct folder_match *match = context;
	struct entry *old = group->old.items[0], *new = group->new.items[0];

	if (!sides_are_single(group))
		return;
	map_put_pointer(&match->partners, old, new);
	map_put_pointer(&match->partners, new, old);
	if (!text_equal(old->name, new->name))
		differ_add(match->differ, change_of(match->differ, CHANGE_RENAMED, old, new));
	compare_items(match->differ, old, new);
}

/* A chart is drawn from the rest of its model, and a .meta shows the fields of its folder. */
static void list_items(struct tree *tree, struct entry *folder, struct list *items)
{
	SCOPED(list) entries = { 0 };

	tree_list(tree, folder, &entries);
	list_each (const struct entry, entry, &entries) {
		const struct logic_item *item = tree_logic_item(entry);

		if (item && !text_equal(entry->name, META_NAME) &&
		    !(item->shape == LOGIC_TEXT && text_equal(entry->name, CHART_NAME)))
			list_add(items, entry);
	}
}

void diff_logic(struct differ *differ, struct entry *old, struct entry *new)
{
	struct folder_match match = { .differ = differ };
	SCOPED(sides) items = { 0 };

	list_items(differ->old, old, &items.old);
	list_items(differ->new, new, &items.new);
	sides_group(&items, name_key, compare_group, &match);
	sides_group(&items, id_key, compare_group, &match);
	list_each (const struct entry, entry, &items.old)
		if (!map_get_pointer(&match.partners, entry))
			differ_add(differ, change_of(differ, CHANGE_REMOVED, entry, NULL));
	list_each (const struct entry, entry, &items.new)
		if (!map_get_pointer(&match.partners, entry))
			differ_add(differ, change_of(differ, CHANGE_ADDED, NULL, entry));
	map_release(&match.partners);
}
