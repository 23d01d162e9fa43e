/*
 * Finding nodes without a scan. Each part of the index is built when it is first
 * asked for and follows every change from then on. Only attached nodes are found.
 * Lists come in document order, with nodes made by edits last.
 */
#ifndef AMLFS_CAEX_INDEX_H
#define AMLFS_CAEX_INDEX_H

#include "amlfs/caex/project.h"

/* Append the objects whose ID equals `id`, in any document. */
void index_by_id(struct project *project, const char *id, struct list *found);
/* The first of them of this kind (0 for any), preferring `near`'s; or NULL. */
struct xml_node *index_find_id(const struct document *near, const char *id, unsigned kind);

/* Append the libraries, classes or interfaces of this kind and name directly in `parent`. */
void index_by_name(const struct xml_node *parent, unsigned kind, const char *name,
		   struct list *found);

/* Append the links that may end on `interface`. The caller resolves them to be sure. */
void index_link_candidates(const struct xml_node *interface, struct list *found);
/* The same for every node whose XML attributes may lead to `target`, links included. */
void index_referrer_candidates(const struct xml_node *target, struct list *found);
/* The same for the nodes whose weak references may. */
void index_weak_candidates(const struct xml_node *target, struct list *found);

/* Append the refURI attributes of all interfaces. */
void index_uri_attributes(struct project *project, struct list *found);
/* Whether `node` is an interface's refURI. */
bool caex_is_uri_attribute(const struct xml_node *node);

/* Build one more part that reading needs, ahead of its use. False if none was left. */
bool index_prepare_next(struct project *project);

/* For project.c. */
struct index *index_new(void);
void index_free(struct index *index);
void index_add_document(struct project *project, const struct document *document);
void index_observe(struct project *project, const struct xml_change *change);

#endif
