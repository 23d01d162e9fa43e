/* Comments and processing instructions, which are no nodes and live in the source alone. */
#ifndef AMLFS_XML_COMMENT_H
#define AMLFS_XML_COMMENT_H

#include "amlfs/base/map.h"
#include "amlfs/base/rope.h"
#include "amlfs/xml/document.h"

/*
 * Append those of the file as it was read, to be freed, with each run of white
 * space as one space.
 */
void xml_list_comments(const struct xml_doc *doc, struct list *comments);

/* Where a comment stands, as seen from the element that it is about. */
enum xml_comment_place {
	XML_ABOVE,   /* in front of it */
	XML_OPENING, /* at the end of the line of its start tag, if it has children */
	XML_CLOSING, /* in it, after all children */
	XML_BESIDE,  /* at the end of the line on which it ends */
	XML_BELOW,   /* on a later line than the end of the root element */
	XML_PLACE_COUNT
};

struct xml_comment {
	const char *key;  /* as xml_list_comments() gives it */
	const char *text; /* as it is written */
};

/* A key for a list_map of struct xml_comment. No two nodes lie so close that their keys meet. */
static inline uint64_t xml_place_key(const struct xml_node *node, enum xml_comment_place place)
{
	return (uintptr_t)node + place;
}

/* Add the comments of an unchanged document to the list_map `placed`. They go into `arena`. */
void xml_find_comments(const struct xml_doc *doc, struct arena *arena, struct map *placed);
/* Append an unchanged document as a file that has the comments in `placed` instead of its own. */
void xml_write_commented(const struct xml_doc *doc, const struct map *placed, struct rope *out);

/*
 * Make a detached copy for `doc` of an unchanged element of another document, which keeps its
 * spelling and the comments in it. Call xml_fit_namespaces() once it is placed.
 */
int xml_import(struct xml_doc *doc, const struct xml_node *node, struct xml_node **copy,
	       struct diag *why);

#endif
