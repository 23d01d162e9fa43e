/* Any text is some reference, and the one that we write for a file leads to that file. */
#include "amlfs/base/text.h"
#include "amlfs/store/uri.h"
#include "fuzz.h"

static void try_file_name(const char *name)
{
	SCOPED_STRING path = xasprintf("doc/%s", name);
	SCOPED(buffer) reference = { 0 };
	SCOPED(buffer) decoded = { 0 };
	SCOPED(uri) uri;

	uri_add_relative(&reference, "doc/plant.aml", path);
	uri_parse(&uri, buffer_string(&reference));
	text_percent_decode(&decoded, uri.path);
	assert(!uri.remote && !uri.fragment && text_equal(buffer_string(&decoded), name));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SCOPED_STRING text = text_of(data, size);
	SCOPED(uri) uri;

	uri_parse(&uri, text);
	assert(uri.remote || !strchr(uri.path, '\\'));
	assert(!uri.fragment || *uri.fragment);
	if (*text && !strchr(text, '/'))
		try_file_name(text);
	return 0;
}
