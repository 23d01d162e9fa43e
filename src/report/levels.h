/* Private to the layer: how far each vertex of a graph is from the middle of its part. */
#ifndef AMLFS_REPORT_LEVELS_H
#define AMLFS_REPORT_LEVELS_H

#include "amlfs/base/arena.h"
#include "amlfs/base/list.h"
#include "amlfs/base/map.h"

/* Zeroed to begin with. Vertices are known by any pointer. */
struct levels {
	struct map by_key;
	struct list vertices;
	struct arena arena;
};

void levels_join(struct levels *levels, const void *a, const void *b);
/* Call it once, after the last join. */
void levels_measure(struct levels *levels);
/* 1 in the middle, more further out; 0 for what was never joined. */
size_t levels_of(const struct levels *levels, const void *key);
void levels_release(struct levels *levels);

#endif
