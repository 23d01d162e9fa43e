/* Comparing two records line by line, where the order of a list means nothing. */
#include "differ.h"

static uint64_t place_key(void *context, const void *item)
{
	const struct fact *fact = item;

	(void)context;
	return fact->match ? 0 : hash_mix(hash_string(fact->key), fact->scope);
}

static uint64_t line_key(void *context, const void *item)
{
	const struct fact *fact = item;

	return fact->match ? 0 : hash_mix(place_key(context, fact), hash_string(fact->value));
}

static uint64_t holder_key(void *context, const void *item)
{
	const struct fact *fact = item;

	return fact->match || !fact->pair
		       ? 0
		       : hash_mix(place_key(context, fact), (uintptr_t)fact->pair);
}

static void match_in_order(void *context, const struct sides *group)
{
	(void)context;
	for (size_t i = 0; i < group->old.count && i < group->new.count; i++) {
		struct fact *old = group->old.items[i], *new = group->new.items[i];

		old->match = new;
		new->match = old;
	}
}

static void match_single(void *context, const struct sides *group)
{
	if (sides_are_single(group))
		match_in_order(context, group);
}

void facts_match(const struct sides *facts)
{
	sides_group(facts, line_key, match_in_order, NULL);
	sides_group(facts, holder_key, match_in_order, NULL);
	sides_group(facts, place_key, match_single, NULL);
}

static bool has_changed(const struct fact *fact)
{
	return !fact->match || !text_equal(fact->value, fact->match->value);
}

bool facts_differ(const struct sides *facts)
{
	list_each (const struct fact, fact, &facts->old)
		if (has_changed(fact))
			return true;
	return facts->old.count != facts->new.count;
}

static void report(struct differ *differ, const struct fact *old, const struct fact *new,
		   struct change change)
{
	change.key = arena_string(differ->arena, old ? old->key : new->key);
	change.old.text = old ? arena_string(differ->arena, old->value) : NULL;
	change.new.text = new ? arena_string(differ->arena, new->value) : NULL;
	differ_add(differ, change);
}

void facts_report(struct differ *differ, const struct sides *facts, struct change like)
{
	list_each (const struct fact, fact, &facts->old)
		if (has_changed(fact))
			report(differ, fact, fact->match, like);
	list_each (const struct fact, fact, &facts->new)
		if (!fact->match)
			report(differ, NULL, fact, like);
}
