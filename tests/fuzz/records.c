/* Any value survives a record's line, and a record that parses reads the same once rewritten. */
#include "amlfs/tree/record.h"
#include "fuzz.h"

static void try_value(const char *value)
{
	SCOPED(buffer) line = { 0 };
	SCOPED(record) record = { 0 };
	struct diag why;

	record_add_line(&line, NULL, "description", value);
	assert(strchr(line.data, '\n') == line.data + line.size - 1);
	assert(record_parse(&record, line.data, CAEX_ELEMENT, &why) == 0);
	assert(text_equal(properties_find(&record_find(&record, NULL)->properties, KEY_DESCRIPTION),
			  value));
}

static bool rewrite(struct buffer *out, const char *text)
{
	SCOPED(record) record = { 0 };
	struct diag why;

	if (record_parse(&record, text, CAEX_ELEMENT, &why))
		return false;
	list_each (const struct section, section, &record.sections)
		record_add_section(out, section);
	return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SCOPED_STRING text = text_of(data, size);
	SCOPED(buffer) once = { 0 };
	SCOPED(buffer) twice = { 0 };
	bool parses = rewrite(&once, text);

	if (!is_xml_text(text))
		return 0;
	try_value(text);
	assert(!parses || (rewrite(&twice, buffer_string(&once)) && buffer_equals(&once, &twice)));
	return 0;
}
