/*
 * Writing by splicing. Whatever equals the source is copied from it, so an edit
 * changes only its own bytes and editing back restores them. What is new takes
 * its neighbours' indentation and the document's line ends, quotes and encoding.
 */
#ifndef AMLFS_XML_WRITE_H
#define AMLFS_XML_WRITE_H

#include "amlfs/base/rope.h"
#include "amlfs/xml/document.h"

/* Append the document as a file. `out` borrows from the sources, which no edit changes. */
void xml_write(const struct xml_doc *doc, struct rope *out);

/* Append one element as UTF-8, as it would be saved if it stayed where it is. */
void xml_write_element(const struct xml_node *node, struct buffer *out);

/*
 * The same inside an element that declares the namespaces of its place, and
 * with its indentation.
 */
void xml_write_portable(const struct xml_node *node, struct buffer *out);

/* Whether the document's encoding has every character of `text`. */
bool xml_can_encode(const struct xml_doc *doc, const char *text);

/*
 * Append the element on one line, in a form that does not depend on how it was
 * formatted: no comments, attributes sorted, names in `uri` without a prefix,
 * other namespaces declared where first used.
 */
void xml_write_line(struct buffer *out, const struct xml_node *node, const char *uri);
/* The same for an empty element that has only those attributes of `node` that `keep` accepts. */
void xml_write_shell(struct buffer *out, const struct xml_node *node,
		     bool (*keep)(const struct xml_node *node, const char *name));

/* Append `text` escaped for an attribute value between `quote`s, or with 0 for content. */
void xml_escape(struct buffer *out, const char *text, char quote, const char *newline);

#endif
