/*
 * Merging a container part by part. CAEX documents that both sides have are left to the merger;
 * any other part is taken whole from the side that has changed it. If both have changed a logic
 * document, see logic_merge().
 */
#ifndef AMLFS_MERGE_CONTAINER_H
#define AMLFS_MERGE_CONTAINER_H

#include "merger.h"

/* What becomes of one path. */
struct fate {
	const char *path;
	struct part *parts[VERSION_COUNT]; /* NULL where a version has none */
	const struct part *held;	   /* in the container that the merger works on, or NULL */
	bool is_bookkeeping;
	bool is_present;  /* in the result */
	bool is_replaced; /* by `content` */
	struct rope content;
};

struct packing {
	struct merger *merger;
	struct store *stores[VERSION_COUNT]; /* that of the base may be NULL */
	const struct part *roots[VERSION_COUNT];
	struct list fates;
	struct map by_path, by_held;
	/* Their new paths that are kept out, each with ours that is in its way. The caller's. */
	struct map *barred;
};

/*
 * Decide on each part of the merger's versions. If their side adds any, `grown` gets our container
 * with those added: the merger is to work on that, so that references to them resolve.
 */
void packing_begin(struct packing *packing, struct merger *merger, struct buffer *grown);
/* Call this once the merger has the project that it works on. */
void packing_hold(struct packing *packing);
/*
 * Put the container, with the merger's documents, into the empty `out`. If that would hold paths
 * that exclude each other, more are barred instead, and the pass has to be made again.
 */
void packing_finish(struct packing *packing, struct buffer *out);
void packing_release(struct packing *packing);

/* For merge_bookkeeping.c. Errors go to the merger. */

void packing_read(struct packing *packing, const struct fate *fate, enum version version,
		  struct buffer *out);
/* Take the part from the side that has changed it, or note a conflict. */
void packing_choose_whole(struct packing *packing, struct fate *fate);
/* Merge content types or relationships item by item, to fit the parts that are present. */
void bookkeeping_merge(struct packing *packing, struct fate *fate);

#endif
