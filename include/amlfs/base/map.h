/*
 * Hash maps to pointers, keyed by a string or by a number; one map uses one
 * kind of key. Neither keys nor values are owned, and a value is never NULL.
 * A zeroed map is empty.
 */
#ifndef AMLFS_BASE_MAP_H
#define AMLFS_BASE_MAP_H

#include "amlfs/base/alloc.h"

struct map_slot {
	uint64_t hash;
	const char *key;
	void *value; /* NULL in a free slot */
};

struct map {
	struct map_slot *slots;
	size_t count, capacity;
};

/* Visit the slots in use, in no particular order. The map must not change meanwhile. */
#define map_each(slot, map)                                                                        \
	for (struct map_slot *slot = map_next(map, NULL); slot; slot = map_next(map, slot))

uint64_t hash_bytes(const void *bytes, size_t size);
uint64_t hash_string(const char *text);
/* Combine two numbers; the order matters. */
uint64_t hash_mix(uint64_t a, uint64_t b);

void *map_get(const struct map *map, const char *key);
/* Add or replace. `key` must outlive its slot. */
void map_put(struct map *map, const char *key, const void *value);
void map_remove(struct map *map, const char *key);

void *map_get_number(const struct map *map, uint64_t key);
void map_put_number(struct map *map, uint64_t key, const void *value);
void map_remove_number(struct map *map, uint64_t key);

void *map_get_pointer(const struct map *map, const void *key);
void map_put_pointer(struct map *map, const void *key, const void *value);
/* Use the map as a set of pointers: add `key`, and say whether it was new. */
bool map_add_pointer(struct map *map, const void *key);

struct map_slot *map_next(const struct map *map, struct map_slot *slot);
void map_release(struct map *map);

#endif
