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
	struct map known;   /* free for the function, to keep what it has learnt of the project */
};

/* Say what has been changed. Changes that nothing is told of are taken back. */
void mending_tell(struct mending *mending, const char *format, ...) PRINTF_LIKE(2, 3);

void mend_order(struct mending *mending, struct xml_node *parent);
/* What the schema requires of the root: its FileName, and in CAEX 3.0 a writer. */
void mend_root(struct mending *mending, struct xml_node *root);
void mend_aml_version(struct mending *mending, struct xml_node *node);
void mend_writer(struct mending *mending, struct xml_node *root);
void mend_missing_id(struct mending *mending, struct xml_node *object);
void mend_doubled_id(struct mending *mending, struct xml_node *object);
void mend_shared_id(struct mending *mending, struct xml_node *object);
void mend_class_path(struct mending *mending, struct xml_node *node);
void mend_link_place(struct mending *mending, struct xml_node *link);
void mend_role(struct mending *mending, struct xml_node *element);
void mend_value(struct mending *mending, struct xml_node *attribute);

#endif
