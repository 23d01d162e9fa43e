#include "amlfs/base/map.h"

#include <string.h>
#define XXH_INLINE_ALL /* most keys are so short that a call costs more than their hash */
#include <xxhash.h>

uint64_t hash_bytes(const void *bytes, size_t size)
{
	return XXH3_64bits(bytes, size);
}

uint64_t hash_string(const char *text)
{
	return hash_bytes(text, strlen(text));
}

/* One to one, so a scrambled number stands for its key. */
static uint64_t scramble(uint64_t number)
{
	number *= 0x9e3779b97f4a7c15;
	return number ^ (number >> 32);
}

uint64_t hash_mix(uint64_t a, uint64_t b)
{
	return scramble(scramble(a + 1) ^ b);
}

/* The slot that holds the key, or the free one where it belongs. */
static struct map_slot *probe(const struct map *map, uint64_t hash, const char *key)
{
	size_t mask = map->capacity - 1;

	for (size_t i = hash & mask;; i = (i + 1) & mask) {
		struct map_slot *slot = &map->slots[i];

		if (!slot->value || (slot->hash == hash && (!key || strcmp(slot->key, key) == 0)))
			return slot;
	}
}

static void grow(struct map *map)
{
	struct map larger = { .count = map->count };

	larger.capacity = map->capacity ? map->capacity * 2 : 8;
	larger.slots = xcalloc(larger.capacity, sizeof(*larger.slots));
	map_each (slot, map)
		*probe(&larger, slot->hash, slot->key) = *slot;
	free(map->slots);
	*map = larger;
}

static void *get(const struct map *map, uint64_t hash, const char *key)
{
	return map->count ? probe(map, hash, key)->value : NULL;
}

static void put(struct map *map, uint64_t hash, const char *key, const void *value)
{
	if (map->count * 4 >= map->capacity * 3)
		grow(map);

	struct map_slot *slot = probe(map, hash, key);

	map->count += !slot->value;
	*slot = (struct map_slot){ hash, key, (void *)value };
}

/* Closes the gap by moving back what had probed past it. */
static void erase(struct map *map, uint64_t hash, const char *key)
{
	if (!get(map, hash, key))
		return;

	size_t mask = map->capacity - 1;
	size_t gap = probe(map, hash, key) - map->slots;

	for (size_t i = (gap + 1) & mask; map->slots[i].value; i = (i + 1) & mask) {
		if (((i - map->slots[i].hash) & mask) >= ((i - gap) & mask)) {
			map->slots[gap] = map->slots[i];
			gap = i;
		}
	}
	map->slots[gap].value = NULL;
	map->count--;
}

void *map_get(const struct map *map, const char *key)
{
	return get(map, hash_string(key), key);
}

void map_put(struct map *map, const char *key, const void *value)
{
	put(map, hash_string(key), key, value);
}

void map_remove(struct map *map, const char *key)
{
	erase(map, hash_string(key), key);
}

void *map_get_number(const struct map *map, uint64_t key)
{
	return get(map, scramble(key), NULL);
}

void map_put_number(struct map *map, uint64_t key, const void *value)
{
	put(map, scramble(key), NULL, value);
}

void map_remove_number(struct map *map, uint64_t key)
{
	erase(map, scramble(key), NULL);
}

void *map_get_pointer(const struct map *map, const void *key)
{
	return map_get_number(map, (uintptr_t)key);
}

void map_put_pointer(struct map *map, const void *key, const void *value)
{
	map_put_number(map, (uintptr_t)key, value);
}

bool map_add_pointer(struct map *map, const void *key)
{
	size_t before = map->count;

	map_put_pointer(map, key, key);
	return map->count != before;
}

struct map_slot *map_next(const struct map *map, struct map_slot *slot)
{
	for (size_t i = slot ? (size_t)(slot - map->slots) + 1 : 0; i < map->capacity; i++)
		if (map->slots[i].value)
			return &map->slots[i];
	return NULL;
}

void map_release(struct map *map)
{
	free(map->slots);
	*map = (struct map){ 0 };
}
