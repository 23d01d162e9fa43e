/*
 * Which node of one version of a project is which of another. Each node has one partner at most,
 * of its own kind. Identical subtrees are paired at their tops, and below only on demand.
 */
#ifndef AMLFS_DIFF_MATCHING_H
#define AMLFS_DIFF_MATCHING_H

#include "amlfs/diff/content.h"
#include "amlfs/diff/group.h"

struct pair {
	struct xml_node *old, *new;
	bool is_same;	  /* the two subtrees are identical */
	bool is_expanded; /* ... and their children have been paired */
};

/* Zeroed, it pairs nothing. */
struct matching {
	struct sides
		lone_roots; /* of the documents that one version lacks, if moves are followed */
	struct list pairs;  /* struct pair: all but those inside identical subtrees */
	bool ids_renewed;   /* most IDs differ, as after a new export from TIA Portal */
	/* Private. */
	struct map by_node;
	struct map digests;
	struct map holders; /* nodes that had a descendant paired before themselves */
	struct arena arena;
	size_t stage_count; /* how many stages have begun */
	bool distrusts_prefixes;
};

/*
 * Pair the roots, the documents that have the same path, and all in them that can be. With
 * `follows_moves`, documents are also paired by their file names, else by their content. Neither
 * project may have been edited.
 */
void matching_run(struct matching *matching, const struct project *old, const struct project *new,
		  bool follows_moves);
void matching_release(struct matching *matching);

/* The pair, or the partner, of a node of either version; else NULL. `node` may be NULL. */
struct pair *matching_pair_of(struct matching *matching, const struct xml_node *node);
struct xml_node *matching_partner(struct matching *matching, const struct xml_node *node);
/* Pair the children of an identical pair now. Call it before they are added to or removed. */
void matching_expand(struct matching *matching, struct pair *pair);
/* Leave the two without partners. The pair stays in `pairs`, and its children stay as they are. */
void matching_forget(struct matching *matching, const struct pair *pair);
bool matching_has_moved(struct matching *matching, const struct pair *pair);

/* The same number for references of either version that lead to the same thing. */
uint64_t matching_target_key(struct matching *matching, const struct xml_node *node, unsigned slot);
/* Whether a reference leads where it did, however it is spelled now. */
bool matching_keeps_target(struct matching *matching, const struct pair *pair, unsigned slot);
/* Whether it is spelled differently, and not merely because it has followed its target. */
bool matching_is_relinked(struct matching *matching, const struct pair *pair, unsigned slot);
/*
 * Whether two values or revisions, of which either may be NULL, mention something and say the
 * same, however their references are spelled.
 */
bool matching_has_followed(struct matching *matching, const struct xml_node *old,
			   const struct xml_node *new);
/* A hash of all that a member says but its name: for a link or value, where it leads too. */
uint64_t matching_signature(struct matching *matching, const struct xml_node *node);
/* What identifies a detail among its siblings. */
uint64_t matching_detail_key(struct matching *matching, const struct xml_node *node);

/* For the match_*.c files. */

/* The pair that has been made for the node itself, or NULL. */
static inline struct pair *matching_find(const struct matching *matching, const void *node)
{
	return map_get_pointer(&matching->by_node, node);
}

NEVER_NULL struct pair *matching_record(struct matching *matching, struct xml_node *old,
					struct xml_node *new);
/* Pair the two, unless either is taken, and their children by the stages that have begun. */
void matching_join(struct matching *matching, struct xml_node *old, struct xml_node *new);

/* Ways to settle a group: only if it has one of each, or as well as can be told. */
group_found join_single, join_namesakes;
/* Join the most alike first, of those that `accept` takes. Does nothing for very many. */
void join_alike(struct matching *matching, const struct sides *sides,
		bool (*accept)(struct matching *matching, const struct xml_node *old,
			       const struct xml_node *new, double likeness));
void match_details(struct matching *matching, const struct sides *children);

#endif
