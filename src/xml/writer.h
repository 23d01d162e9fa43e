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

void writer_copy(struct writer *writer, const char *from, const char *to);

/* The start tag up to, and without, the space and ">" or "/>" that end it. Returns that place. */
const char *writer_open_tag(struct writer *writer, const struct xml_node *node);
/* The content of an element without children, whose text is not the source's. */
void writer_new_text(struct writer *writer, const struct xml_node *node);

#endif
