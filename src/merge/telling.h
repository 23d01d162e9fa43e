/* Whether what an object says is enough to know it again under another name. */
#ifndef AMLFS_MERGE_TELLING_H
#define AMLFS_MERGE_TELLING_H

#include "amlfs/diff/content.h"

/* Whether a stranger is unlikely to say the same by chance, as it might say "true" or "0 mm". */
bool content_is_telling(const struct xml_node *node);
/* A hash of the node's description and semantics; 0 if it has neither. */
uint64_t meaning_digest(struct map *memo, const struct xml_node *node);

#endif
