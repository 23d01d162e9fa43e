/* Any text is some class path, and its names come back once it is spelled again. */
#include "amlfs/caex/path.h"
#include "fuzz.h"

static void assert_comes_back(const struct list *names)
{
	SCOPED(buffer) spelled = { 0 };
	SCOPED(path) again;

	path_format(&spelled, NULL, names, '/', "/@");
	path_parse(&again, buffer_string(&spelled), "/");
	assert(!again.alias && again.parts.count == names->count);
	for (size_t i = 0; i < names->count; i++)
		assert(text_equal(again.parts.items[i], names->items[i]));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SCOPED_STRING text = text_of(data, size);
	SCOPED(path) path;
	SCOPED(list) names = { 0 };

	path_parse(&path, text, "/");
	assert(path.parts.count);
	assert_comes_back(&path.parts);
	for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
		list_add(&names, line);
	assert_comes_back(&names);
	return 0;
}
