/*
 * Private to the layer: searching the lines that the tree shows for an object.
 *
 * Making entries and records for a whole plant takes longer than loading it. So a word that every
 * match must hold is first looked for in the XML, and only the objects that may show it are
 * rendered.
 */
#ifndef AMLFS_REPORT_GREP_H
#define AMLFS_REPORT_GREP_H

#include "amlfs/tree/tree.h"
#include "pattern.h"

struct grep {
	struct tree *tree;
	struct pattern pattern;
	size_t least_rank;   /* the lowest number of a namesake that may hold a word */
	struct map by_names; /* the objects that may show a word in a name or path */
	struct buffer text;
};

/* `grep` must be released even on failure. */
int grep_prepare(struct grep *grep, struct tree *tree, const char *regex, struct diag *why);
void grep_release(struct grep *grep);
/* Whether the value or a record line of a document, object or role matches. */
bool grep_matches(struct grep *grep, const struct xml_node *node);

#endif
