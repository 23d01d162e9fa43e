/* Private to the layer: telling the faults that an edit adds from those that were there. */
#ifndef AMLFS_CHECK_PRECEDENT_H
#define AMLFS_CHECK_PRECEDENT_H

#include "amlfs/check/check.h"

/* Add to `known` the faults like `fault` that its node has in the project's present state. */
void faults_note(struct map *known, const struct finding *fault, enum check_mode mode);
/* Whether the same node had this fault when it was noted, under whatever name. */
bool faults_have(const struct map *known, const struct finding *fault);

/* Whether the fault is in a new node, which may be the copy of one that had it at `mark`. */
bool fault_has_precedent(const struct finding *fault, size_t mark);

#endif
