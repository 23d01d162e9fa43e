/* Private to the layer: which members of an instance and of two outlines are the same one. */
#ifndef AMLFS_CLASSES_PAIRING_H
#define AMLFS_CLASSES_PAIRING_H

#include "outline.h"

/* One thing in the instance, in its class, and in the class as it was. Only `old` may be NULL. */
struct trio {
	struct xml_node *own;
	const struct xml_node *new, *old;
};

/* Starts zeroed. Both maps lead from a child of the class to its partner, and back. */
struct pairing {
	struct map own, old;
};

/* Pair the children of one kind. */
void pairing_find(struct pairing *pairing, struct trio parents, unsigned kind,
		  struct reading reading);
/* Append the instance's children that have no partner now, and had one in the old class. */
void pairing_add_lost(const struct pairing *pairing, struct trio parents, unsigned kind,
		      struct reading reading, struct list *lost);
void pairing_release(struct pairing *pairing);

/* A hash of all that is in `node`, but for IDs and its own name. */
uint64_t content_hash(const struct xml_node *node);

#endif
