/* What the libFuzzer targets share. Each is one file here; scripts/fuzz seeds and runs them. */
#ifndef AMLFS_TESTS_FUZZ_H
#define AMLFS_TESTS_FUZZ_H

#include <assert.h>
#include <string.h>

#include "amlfs/base/alloc.h"
#include "amlfs/xml/write.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline char *text_of(const uint8_t *data, size_t size)
{
	return xstrndup((const char *)data, size);
}

static inline bool is_xml_text(const char *text)
{
	struct diag why;

	return xml_check_text(text, strlen(text), false, &why) == 0;
}

/* Append the document as a save would write it. */
static inline void add_saved(struct buffer *out, const struct xml_doc *doc)
{
	SCOPED(rope) rope = { 0 };

	xml_write(doc, &rope);
	rope_flatten(&rope, out);
}

/* What is saved is well-formed, and says what the document in memory says. */
static inline void assert_reads_back(const struct xml_doc *doc)
{
	SCOPED(buffer) saved = { 0 };
	SCOPED(buffer) held = { 0 };
	SCOPED(buffer) read = { 0 };
	struct xml_doc *again;
	struct diag why;

	add_saved(&saved, doc);
	assert(xml_parse(&saved, "saved", &again, &why) == 0);
	xml_write_line(&held, doc->root, "");
	xml_write_line(&read, again->root, "");
	assert(buffer_equals(&held, &read));
	xml_doc_free(again);
}

#endif
