/* Any text parses in each form, and each name that is found stands where it is said to. */
#include "amlfs/st/parse.h"
#include "fuzz.h"

static void try_form(const char *text, enum st_form form)
{
	SCOPED(st_text) parsed = { 0 };
	size_t size = strlen(text), earliest = 0;

	st_parse(&parsed, text, form);
	list_each (const struct st_use, use, &parsed.uses) {
		assert(use->path->offset >= earliest);
		earliest = use->path->offset + 1;
		for (const struct st_name *name = use->path; name; name = name->next) {
			assert(name->size && name->offset + name->size <= size);
			assert(memcmp(text + name->offset, name->text, name->size) == 0);
		}
	}
	assert(!parsed.error || parsed.error_line <= st_line_at(text, size));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SCOPED_STRING text = text_of(data, size);

	for (enum st_form form = ST_STATEMENTS; form <= ST_INSTRUCTIONS; form++)
		try_form(text, form);
	return 0;
}
