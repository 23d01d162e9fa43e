/* Private to the layer: the content model of a logic format as a table, and its judge. */
#ifndef AMLFS_SURVEY_OUTLINE_H
#define AMLFS_SURVEY_OUTLINE_H

#include "survey.h"

/*
 * Lists are words with a space between. A word gives alternatives with "|", and may end in "?", "*"
 * or "+". An attribute may then have a type of XML Schema, as in "order?=xs:integer", or a choice,
 * as in "direction=In|Out".
 */
struct outline_row {
	const char *elements;	/* one word. A <MainBody> goes by its xsi:type as well */
	const char *parents;	/* one word, or NULL for any */
	const char *children;	/* in order; NULL for any content */
	const char *attributes; /* in no namespace */
};

struct outline {
	enum rule rule;
	const struct outline_row *rows; /* the first that fits an element holds for it */
	size_t count;
	bool is_closed; /* an element has no attributes but those of its row */
};

/* Judge the elements in the root's namespace, but for what tools add. */
void outline_check(struct survey *survey, const struct outline *outline);
/* Whether `name` is among the alternatives of the word that `words` begins with. */
bool outline_offers(const char *words, const char *name);
/* The xsi:type of `node` as written, or NULL. */
const char *outline_type_of(const struct xml_node *node);

#endif
