#include "amlfs/diff/group.h"

#include "amlfs/base/map.h"

/* The items of one key, chained through `next`. Places count from 1, the old side first. */
struct chain {
	size_t first, last;
};

struct grouping {
	const struct sides *sides;
	struct map by_key;
	struct chain *chains; /* one for each old item, at most */
	size_t *next;
	struct list shared; /* the chains that have reached the new side */
};

static void *item_at(const struct sides *sides, size_t place)
{
	return place <= sides->old.count ? sides->old.items[place - 1]
					 : sides->new.items[place - 1 - sides->old.count];
}

static void file_item(struct grouping *grouping, size_t place, uint64_t key)
{
	size_t old_count = grouping->sides->old.count;
	struct chain *chain = key ? map_get_number(&grouping->by_key, key) : NULL;

	if (chain) {
		if (place > old_count && chain->last <= old_count)
			list_add(&grouping->shared, chain);
		grouping->next[chain->last] = place;
		chain->last = place;
	} else if (key && place <= old_count) {
		grouping->chains[place - 1] = (struct chain){ place, place };
		map_put_number(&grouping->by_key, key, &grouping->chains[place - 1]);
	}
}

void sides_group(const struct sides *sides, group_key *key, group_found *found, void *context)
{
	size_t old_count = sides->old.count, total = old_count + sides->new.count;

	if (!old_count || !sides->new.count)
		return;

	struct grouping grouping = { .sides = sides,
				     .chains = xcalloc(old_count, sizeof(struct chain)),
				     .next = xcalloc(total + 1, sizeof(size_t)) };
	SCOPED(sides) group = { 0 };

	for (size_t place = 1; place <= total && (place <= old_count || grouping.by_key.count);
	     place++)
		file_item(&grouping, place, key(context, item_at(sides, place)));
	list_each (const struct chain, chain, &grouping.shared) {
		group.old.count = group.new.count = 0;
		for (size_t place = chain->first; place; place = grouping.next[place])
			list_add(place <= old_count ? &group.old : &group.new,
				 item_at(sides, place));
		found(context, &group);
	}
	map_release(&grouping.by_key);
	list_release(&grouping.shared);
	free(grouping.chains);
	free(grouping.next);
}

void sides_release(struct sides *sides)
{
	list_release(&sides->old);
	list_release(&sides->new);
}
