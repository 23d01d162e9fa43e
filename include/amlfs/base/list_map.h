/*
 * A map, keyed by number, whose values are lists that it owns. It is read like
 * any other map; a key with no items has no list.
 */
#ifndef AMLFS_BASE_LIST_MAP_H
#define AMLFS_BASE_LIST_MAP_H

#include "amlfs/base/list.h"
#include "amlfs/base/map.h"

void list_map_add(struct map *lists, uint64_t key, const void *item);
/* The list goes with its last item. */
void list_map_remove(struct map *lists, uint64_t key, const void *item);
void list_map_release(struct map *lists);

#endif
