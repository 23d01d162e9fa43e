/* Private to the layer: the state of one comparison, shared by the diff_*.c files. */
#ifndef AMLFS_DIFF_DIFFER_H
#define AMLFS_DIFF_DIFFER_H

#include "amlfs/diff/describe.h"
#include "amlfs/diff/matching.h"

struct differ {
	struct diff *diff;
	struct arena *arena; /* the diff's */
	struct tree *old, *new;
	struct matching matching;
	struct map renewed_ids;	  /* the pairs whose ID has changed, by renewal_key() */
	struct map file_partners; /* the new part for each old one; filled by diff_files() */
	struct map devices; /* an element that is a device gives itself; another, its parent */
};

/* Add a change, whose strings must be in the arena or constant. */
void differ_add(struct differ *differ, struct change change);
/* A change of `pair`, to be completed and added. */
struct change differ_change_of(struct differ *differ, const struct pair *pair,
			       enum change_type type);

/* One line of a record. */
struct fact {
	const char *key, *value;
	uintptr_t scope;    /* the same in both versions for the lines of one constraint; else 0 */
	struct pair *pair;  /* of the element that holds it, if that has a partner */
	struct fact *match; /* the other version's line; set by facts_match() */
};

/* Match the lines of two records: first equal ones, then those that one has become the other. */
void facts_match(const struct sides *facts);
/* Add a change like `like` for each line that has no match, or one with another value. */
void facts_report(struct differ *differ, const struct sides *facts, struct change like);
bool facts_differ(const struct sides *facts);

/* The telling values of an element or interface, in the arena; NULL for any other node. */
const struct telling_value *telling_values(struct arena *arena, const struct xml_node *node);
/* Give the change of `link`, which is in `tree`, its station and ends, if it has a station. */
void differ_place_link(struct differ *differ, struct tree *tree, const struct xml_node *link,
		       struct change *change);

void diff_objects(struct differ *differ);
/* All of a pair's properties but its name, ID, value and own references. */
void diff_properties(struct differ *differ, const struct pair *pair);
/* Two logic documents, or folders in them. */
void diff_logic(struct differ *differ, struct entry *old, struct entry *new);
int diff_files(struct differ *differ, struct diag *why);
/* Whether the pair refers to one file, and reads differently because that or its own has moved. */
bool differ_has_followed_file(struct differ *differ, const struct pair *pair);

#endif
