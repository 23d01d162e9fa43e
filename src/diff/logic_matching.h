/* Which item of one version of a logic document is which of another. */
#ifndef AMLFS_DIFF_LOGIC_MATCHING_H
#define AMLFS_DIFF_LOGIC_MATCHING_H

#include "amlfs/tree/tree.h"

/* Zeroed but for the trees, it pairs nothing. Each map serves both versions. */
struct logic_matching {
	struct tree *old, *new;
	/* Private. */
	struct map partners;	/* the other version's entry, by item */
	struct map transitions; /* by their elements */
	struct map joined;	/* pairs of steps that a transition leads between */
};

/* Pair what is in two documents: by name, else by ID, else by what it joins or says. */
void logic_matching_run(struct logic_matching *matching, struct entry *old, struct entry *new);
void logic_matching_release(struct logic_matching *matching);

/* The other version's entry for `item`, which may be NULL; or NULL. */
struct entry *logic_matching_partner(const struct logic_matching *matching,
				     const struct logic_item *item);
/* The transition that `item` is, or is written into as its condition; or NULL. */
const struct logic_item *logic_matching_transition(const struct logic_matching *matching,
						   const struct logic_item *item);
bool logic_matching_has_transition(const struct logic_matching *matching,
				   const struct logic_item *from, const struct logic_item *to);

/* Append the entries of a folder that say something of their own. */
void logic_list_items(struct tree *tree, struct entry *folder, struct list *entries);

#endif
