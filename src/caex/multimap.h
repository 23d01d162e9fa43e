/*
 * Private to the layer: from hashes to any number of nodes, in 20 bytes a pair.
 * Pairs are only ever added; a search drops those whose node is detached, and
 * its caller checks that the rest still match.
 */
#ifndef AMLFS_CAEX_MULTIMAP_H
#define AMLFS_CAEX_MULTIMAP_H

#include "amlfs/base/list.h"
#include "amlfs/xml/node.h"

struct multimap {
	uint32_t *buckets; /* pairs count from 1, so that 0 ends a chain */
	struct multimap_pair *pairs;
	size_t count, capacity, bucket_count;
	size_t chained; /* the pairs up to here are in their chains */
	bool stale;	/* set by the owner once a pair may be detached or there twice */
};

void multimap_add(struct multimap *map, uint64_t key, struct xml_node *node);
/* Append the nodes filed under `key`, each once, the oldest first. */
void multimap_find(struct multimap *map, uint64_t key, struct list *found);
void multimap_release(struct multimap *map);

#endif
