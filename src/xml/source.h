/* Private to the layer: the text that nodes were read from, and what it said of them. */
#ifndef AMLFS_XML_SOURCE_H
#define AMLFS_XML_SOURCE_H

#include "amlfs/xml/document.h"

struct xml_source {
	char *bytes; /* UTF-8, with a NUL after them */
	uint32_t size;
	struct xml_doc *doc;
	struct xml_name *names;
	struct list origins;   /* struct xml_origin; a node's `origin` counts from 1 */
	uint32_t *line_starts; /* built when first needed */
	size_t line_count;
};

/* A parsed node as it was before its attributes, text or children first changed. */
struct xml_origin {
	const char *attrs, *text;
	size_t count;
	struct xml_node *children[];
};

/* A range of bytes in a source. */
struct span {
	const char *from, *to;
};

static inline size_t span_size(struct span span)
{
	return (size_t)(span.to - span.from);
}

/* A new source of `doc`, which takes `bytes` over. */
struct xml_source *source_new(struct xml_doc *doc, struct buffer *bytes);
void source_free(struct xml_source *source);
struct xml_name *source_name(struct xml_source *source, const char *prefix, const char *local,
			     const char *uri);
/* Build the tree of `source`. A `label` of NULL leaves the place out of messages. */
int source_parse(struct xml_source *source, const char *label, struct xml_node **root,
		 struct diag *why);

/* The whole element, its content, and the line end and indentation before it (maybe empty). */
struct span source_element(const struct xml_node *node);
struct span source_content(const struct xml_node *node);
struct span source_lead(const struct xml_node *node);
bool source_is_empty_tag(const struct xml_node *node);
/* The end of the comment, processing instruction or CDATA section that begins at `markup`. */
const char *source_skip_markup(const char *markup);

/* NULL while the node is as it was read. */
const struct xml_origin *source_origin(const struct xml_node *node);
/* The position of `child` among the original children, or `origin->count`. */
size_t origin_index(const struct xml_origin *origin, const struct xml_node *child);

/* The text in front of original child number `index`; the last gap runs to the end tag. */
struct span origin_gap(const struct xml_node *node, size_t index);
/*
 * For each present child its original position, or NEWCOMER if it is new or has
 * moved. As few as possible count as moved. To be freed.
 */
size_t *origin_positions(const struct xml_node *node);
#define NEWCOMER SIZE_MAX

/* Whether white space between the node's children is text, and not layout. */
bool node_is_mixed(const struct xml_node *node);
/* The name `local` for a new node of `doc`, with `prefix` for the namespace `uri`. */
struct xml_name *doc_name(struct xml_doc *doc, const char *prefix, const char *local,
			  const char *uri);
/* The name for a copy of `node` in `doc`: with the prefix that `doc` uses, if that is free. */
struct xml_name *doc_name_for_copy(struct xml_doc *doc, const struct xml_node *node);
/* A detached copy of an element with mixed content, or NULL if it is nested too deep. */
struct xml_node *fragment_copy(struct xml_doc *doc, const struct xml_node *node);
/* The number of the line that holds byte `end` of `size`. */
unsigned line_at(const char *bytes, size_t size, size_t end);

/* Link a detached node into `parent`, ahead of `before` or else last. */
void node_link(struct xml_node *node, struct xml_node *parent, struct xml_node *before);

/* place.c must hear of a change to a list of children, while the node is in it. */
void landmarks_note_arrival(struct xml_node *node);
void landmarks_note_departure(struct xml_node *node);
void landmarks_release(struct xml_doc *doc);

#endif
