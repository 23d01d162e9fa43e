/*
 * What a node says, apart from how it is written. The children of an object are its "members"
 * (objects and role requirements) and its "details" (the elements that hold its properties).
 */
#ifndef AMLFS_DIFF_CONTENT_H
#define AMLFS_DIFF_CONTENT_H

#include "amlfs/diff/mention.h"

static inline bool node_is_member(const struct xml_node *node)
{
	return caex_is_object(node->kind) || node->kind == CAEX_ROLE;
}

/* A detail that is compared and merged as a whole, since we cannot know what its parts mean. */
bool node_is_opaque(const struct xml_node *node);
/* Whether the detail records a tool that wrote the document, in either version of CAEX. */
bool node_is_writer(const struct xml_node *node);
/* The Name; for a role requirement, the path of its role. */
NEVER_NULL const char *node_name(const struct xml_node *node);
/* The same for names that differ only in the number at their end. */
uint64_t node_stem_hash(const struct xml_node *node);
/* Whether no other object of its document has its ID. It must have one. */
bool node_has_unique_id(const struct xml_node *node);
/* Whether `node`, which may be NULL, has the kind and the ID of `other`. */
bool node_is_duplicate_of(const struct xml_node *node, const struct xml_node *other);
/* Its text; "" where CAEX allows none. */
NEVER_NULL const char *node_text(const struct xml_node *node);
bool attr_is_reference(const struct xml_node *node, const char *name);

/* Whether the two have the same XML attributes, but for those that `ignore` (or NULL) picks. */
bool attrs_equal(const struct xml_node *a, const struct xml_node *b,
		 bool (*ignore)(const struct xml_node *node, const char *name));
/* Whether each prefix that one of the two declares means the same at the other, if anything. */
bool prefixes_agree(const struct xml_node *a, const struct xml_node *b);
/*
 * Whether two unchanged subtrees have the same nodes in the same order. This is quick, and may
 * miss an equality. Unless `trust_prefixes`, a prefix may mean something else in each.
 */
bool subtrees_identical(const struct xml_node *a, const struct xml_node *b, bool trust_prefixes);
/* Whether the two have the same text of their own, where CAEX allows none. */
bool stray_texts_equal(const struct xml_node *a, const struct xml_node *b);
/* Whether the two give the same `xml` line. */
bool lines_equal(const struct xml_node *a, const struct xml_node *b);

/*
 * A hash of the subtree without the node's own name, and without all that a new export or a
 * rename elsewhere would change: IDs, also in values, link ends, and the front of class paths.
 * `memo` starts empty.
 */
uint64_t content_digest(struct map *memo, const struct xml_node *node);

/* A sorted bag of hashes that stands for a node when likeness is measured. Zeroed, it is empty. */
struct features {
	uint64_t *items;
	size_t count, capacity;
};

void features_add(struct features *features, uint64_t feature);
/* Add those of the node's XML attributes and children, and sort the bag. */
void features_collect(struct features *features, struct map *memo, const struct xml_node *node);
/* The share that two bags have in common, from 0 to 1. Two empty bags are alike. */
double features_likeness(const struct features *a, const struct features *b);
void features_release(struct features *features);

#endif
