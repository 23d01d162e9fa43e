/*
 * Where a large document is cut, so that two parsers can share it.
 *
 * The second parser reads the start tags of the elements that are open at the seam, and then all
 * that follows it. The seam is only a guess, made without parsing. The first parser checks it when
 * it gets there, and reads on alone if it was wrong or the second has met a fault.
 */
#ifndef AMLFS_XML_SEAM_H
#define AMLFS_XML_SEAM_H

#include "source.h"

struct seam {
	uint32_t at;	/* the offset of a start tag */
	uint32_t *open; /* those of its ancestors' start tags, the root's first */
	size_t depth, capacity;
	struct buffer tags; /* these start tags, one after the other */
};

/* Guess at the first start tag at or after `from`. False if there is no guess. */
bool seam_find(struct seam *seam, const struct xml_source *source, size_t from);
/* Whether the guess was a start tag at `at`, in `parent`. */
bool seam_is_at(const struct seam *seam, uint32_t at, const struct xml_node *parent);
/* Complete `parent` and its ancestors with the second parser's tree. */
void seam_join(const struct seam *seam, struct xml_node *parent, struct xml_node *second_root);
void seam_release(struct seam *seam);

#endif
