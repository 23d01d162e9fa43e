/* Mending the findings that have only one right repair. */
#ifndef AMLFS_REPAIR_REPAIR_H
#define AMLFS_REPAIR_REPAIR_H

#include "amlfs/check/rules.h"
#include "amlfs/tree/tree.h"

/* Whether some findings of this rule can be repaired. */
bool repair_knows(enum rule rule);

/*
 * Make every repair whose rule is not `ignored`, in the project's log, and leave none that a second
 * call would make. A repair that would bring a new error is left out, and so is a document that
 * cannot be changed. Appends a line for each, "FILE:LINE: VERB: PATH: WHAT [RULE]", with the line
 * that it has afterwards. Returns their number.
 */
size_t repair_project(struct tree *tree, const bool ignored[RULE_COUNT], const char *verb,
		      struct buffer *out);

#endif
