#include "multimap.h"

enum {
	LOOK_AHEAD = 16
};

struct multimap_pair {
	uint32_t hash, next;
	struct xml_node *node; /* NULL once dropped */
};

void multimap_add(struct multimap *map, uint64_t key, struct xml_node *node)
{
	map->pairs = xgrow(map->pairs, ++map->count, &map->capacity, sizeof(*map->pairs));
	map->pairs[map->count] = (struct multimap_pair){ (uint32_t)key, 0, node };
}

static uint32_t *bucket_of(const struct multimap *map, uint32_t hash)
{
	return &map->buckets[hash & (map->bucket_count - 1)];
}

/* Chaining waits for the first search, which spares a bulk load its rehashing. */
static void chain_new_pairs(struct multimap *map)
{
	if (map->count >= map->bucket_count) {
		for (map->bucket_count = 64; map->bucket_count <= map->count;)
			map->bucket_count *= 2;
		free(map->buckets);
		map->buckets = xcalloc(map->bucket_count, sizeof(*map->buckets));
		map->chained = 0;
	}
	while (map->chained < map->count) {
		struct multimap_pair *pair = &map->pairs[++map->chained];
		uint32_t *head = bucket_of(map, pair->hash);

		if (map->chained + LOOK_AHEAD <= map->count)
			__builtin_prefetch(bucket_of(map, pair[LOOK_AHEAD].hash), 1);

		if (pair->node) {
			pair->next = *head;
			*head = (uint32_t)map->chained;
		}
	}
}

static void reverse_and_unmark(struct list *found, size_t from)
{
	for (size_t low = from, high = found->count; low < high--; low++) {
		struct xml_node *first = found->items[low], *last = found->items[high];

		first->flags &= ~XML_MARKED;
		last->flags &= ~XML_MARKED;
		found->items[low] = last;
		found->items[high] = first;
	}
}

void multimap_find(struct multimap *map, uint64_t key, struct list *found)
{
	size_t from = found->count;

	chain_new_pairs(map);
	for (uint32_t *link = bucket_of(map, (uint32_t)key); *link;) {
		struct multimap_pair *pair = &map->pairs[*link];
		bool matches = pair->hash == (uint32_t)key;

		if (matches &&
		    (pair->node->flags & XML_MARKED || (map->stale && !xml_document(pair->node)))) {
			pair->node = NULL;
			*link = pair->next;
			continue;
		}
		if (matches) {
			pair->node->flags |= XML_MARKED;
			list_add(found, pair->node);
		}
		link = &pair->next;
	}
	reverse_and_unmark(found, from);
}

void multimap_release(struct multimap *map)
{
	free(map->buckets);
	free(map->pairs);
	*map = (struct multimap){ 0 };
}
