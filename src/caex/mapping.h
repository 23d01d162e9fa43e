/* What the two sides of a mapping name. */
#ifndef AMLFS_CAEX_MAPPING_H
#define AMLFS_CAEX_MAPPING_H

#include "amlfs/caex/reference.h"

static inline struct resolution found_or_missing(struct xml_node *target)
{
	return (struct resolution){ .state = target ? REFERENCE_FOUND : REFERENCE_MISSING,
				    .target = target };
}

/* `text` is that of the slot, and not empty. */
struct resolution mapping_resolve(const struct xml_node *pair, unsigned slot, const char *text);

#endif
