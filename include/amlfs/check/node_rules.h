/* Rules for one node that judge edits and also serve the check of a whole project. */
#ifndef AMLFS_CHECK_NODE_RULES_H
#define AMLFS_CHECK_NODE_RULES_H

#include "amlfs/caex/reference.h"
#include "amlfs/check/report.h"

/* The kind of class that a node of this kind names. */
unsigned class_kind_of(unsigned kind);
/* The class that `node` names if its library only seems absent, being of another kind; or NULL. */
const struct xml_node *class_of_other_kind(const struct xml_node *node,
					   const struct resolution *found);
void report_other_kind(struct checker *checker, const struct xml_node *node,
		       const struct xml_node *class);
/* `found` is what the class, role or master that `node` names has resolved to. */
void check_class(struct checker *checker, const struct xml_node *node,
		 const struct resolution *found);
/* The MinOccur or MaxOccur of a Cardinality, which may be NULL, or of one that it overrides. */
const char *cardinality_bound(const struct xml_node *cardinality, const char *name);
/* Too many links on one interface. check_node() leaves this to a survey. */
void check_link_count(struct checker *checker, const struct xml_node *interface);
/* An alias says where a library must be, so its absence there is an error. False after that. */
bool check_aliased_library(struct checker *checker, const struct xml_node *node,
			   const struct resolution *found);

#endif
