/* Private to the layer: the state of one writing, shared by its structure and its tags. */
#ifndef AMLFS_XML_WRITER_H
#define AMLFS_XML_WRITER_H

#include "amlfs/xml/write.h"
#include "source.h"

struct writer {
	const struct xml_doc *doc;
	struct rope *out;
	struct buffer made; /* new text that has not reached `out` yet */
};

/* Inside a subtree that has moved, lines that began with `from` begin with `to`. */
struct shift {
	struct span from; /* indentation only */
	struct span to;	  /* a lead; empty in a document on one line */
};

/* An element that is being written. */
struct frame {
	const struct xml_node *node;
	struct span lead;
	const struct shift *shift; /* NULL where the source's layout holds */
};

static inline bool had_children(const struct xml_node *node)
{
	return node->origin && source_origin(node)->count;
}

void write_element(struct writer *writer, const struct frame *frame);
/* The content of an element that has the children it was read with, and of any other. */
void write_original_children(struct writer *writer, const struct frame *frame);
void write_changed_children(struct writer *writer, const struct frame *frame);

void writer_copy(struct writer *writer, const char *from, const char *to);

/*
 * The source's start or end tag at `tag` up to the end of the name, which may
 * be new. Returns that.
 */
const char *writer_tag_name(struct writer *writer, const struct xml_node *node, const char *tag);
/* The start tag up to, and without, the space and ">" or "/>" that end it. Returns that place. */
const char *writer_open_tag(struct writer *writer, const struct xml_node *node);
/* The text of an element, which is not the source's. */
void writer_new_text(struct writer *writer, const struct xml_node *node);

#endif
