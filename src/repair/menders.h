/*
 * Private to the layer: one function for each rule. It is given the node of a finding, which an
 * earlier repair may have put right, and changes nothing unless there is exactly one repair.
 */
#ifndef AMLFS_REPAIR_MENDERS_H
#define AMLFS_REPAIR_MENDERS_H

#include "amlfs/caex/edit.h"
#include "amlfs/tree/tree.h"

/* The repairs of one rule, between two checks of the project. */
struct mending {
	struct tree *tree;
	struct buffer told; /* what has been done for this node */
};

/* Say what has been changed. Changes that nothing is told of are taken back. */
void mending_tell(struct mending *mending, const char *format, ...) PRINTF_LIKE(2, 3);

void mend_value(struct mending *mending, struct xml_node *attribute);

#endif
