/* What the tests of the xml layer share. */
#ifndef AMLFS_TEST_XML_H
#define AMLFS_TEST_XML_H

#include <iconv.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "amlfs/xml/change.h"
#include "amlfs/xml/write.h"

/* A document, the bytes that it was read from, and the changes to it. */
struct sample {
	struct xml_doc *doc;
	struct buffer bytes;
	struct xml_log log;
};

static inline void sample_release(struct sample *sample)
{
	xml_doc_free(sample->doc);
	buffer_release(&sample->bytes);
	xml_log_release(&sample->log);
}

static inline struct buffer encoded(const char *text, const char *encoding)
{
	struct buffer bytes = { 0 };
	iconv_t converter = iconv_open(encoding, "UTF-8");
	size_t size = strlen(text), room = size * 4;
	char *start = buffer_reserve(&bytes, room), *end = start;

	assert_int_equal(iconv(converter, (char **)&text, &size, &end, &room), 0);
	iconv_close(converter);
	buffer_advance(&bytes, end - start);
	return bytes;
}

/* Takes `bytes` over. */
static inline struct sample sample_of_bytes(struct buffer bytes)
{
	struct sample sample = { 0 };
	struct diag why;

	buffer_assign(&sample.bytes, &bytes);
	if (xml_parse(&bytes, "f", &sample.doc, &why))
		fail_msg("%s in\n%s", why.text, buffer_string(&sample.bytes));
	return sample;
}

static inline struct sample sample_of(const char *text)
{
	return sample_of_bytes(encoded(text, "UTF-8"));
}

static inline struct xml_node *find(const struct sample *sample, const char *local)
{
	xml_each_below (node, sample->doc->root)
		if (xml_is(node, local))
			return node;
	fail_msg("no <%s>", local);
	return NULL;
}

static inline struct buffer saved(const struct sample *sample)
{
	SCOPED(rope) rope = { 0 };
	struct buffer bytes = { 0 };

	xml_write(sample->doc, &rope);
	rope_flatten(&rope, &bytes);
	return bytes;
}

static inline void assert_saved_bytes(const struct sample *sample, const struct buffer *expected)
{
	SCOPED(buffer) bytes = saved(sample);

	assert_string_equal(buffer_string(&bytes), buffer_string(expected));
	assert_true(buffer_equals(&bytes, expected));
}

static inline void assert_unchanged(const struct sample *sample)
{
	assert_saved_bytes(sample, &sample->bytes);
}

/* Reading the saved bytes gives the tree that was saved. */
static inline void assert_reads_back(const struct sample *sample)
{
	SCOPED(sample) again = sample_of_bytes(saved(sample));
	SCOPED(buffer) live = { 0 };
	SCOPED(buffer) read = { 0 };

	xml_write_line(&live, sample->doc->root, sample->doc->root->name->uri);
	xml_write_line(&read, again.doc->root, sample->doc->root->name->uri);
	assert_string_equal(read.data, live.data);
}

static inline void assert_saved_in(const struct sample *sample, const char *text,
				   const char *encoding)
{
	SCOPED(buffer) expected = encoded(text, encoding);

	assert_saved_bytes(sample, &expected);
	assert_reads_back(sample);
}

static inline void assert_saved(const struct sample *sample, const char *text)
{
	assert_saved_in(sample, text, "UTF-8");
}

/* Move as the layers above do. */
static inline void move(struct sample *sample, struct xml_node *node, struct xml_node *parent,
			struct xml_node *before)
{
	const struct xml_node *from = node->parent;

	xml_place(&sample->log, node, parent, before);
	if (parent)
		xml_fit_namespaces(&sample->log, node, from);
}

static inline struct xml_node *add(struct sample *sample, const char *local,
				   struct xml_node *parent, struct xml_node *before)
{
	struct xml_node *node = xml_new_element(parent, local);

	move(sample, node, parent, before);
	return node;
}

#endif
