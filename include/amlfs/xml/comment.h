/* Comments and processing instructions, which are no nodes and live in the source alone. */
#ifndef AMLFS_XML_COMMENT_H
#define AMLFS_XML_COMMENT_H

#include "amlfs/base/map.h"
#include "amlfs/xml/document.h"

/*
 * Append those of the file as it was read, to be freed, with each run of white
 * space as one space.
 */
void xml_list_comments(const struct xml_doc *doc, struct list *comments);

/*
 * Make a detached copy for `doc` of an unchanged element of another document, which keeps its
 * spelling and the comments in it. Call xml_fit_namespaces() once it is placed. Unless `known`
 * is NULL, the comments directly above and beside it come too, but for those that are keys there.
 */
int xml_import(struct xml_doc *doc, const struct xml_node *node, const struct map *known,
	       struct xml_node **copy, struct diag *why);

#endif
