/* Any CAEX name gives an entry name that is legal, misleads no tool, and leads back to it. */
#include <limits.h>

#include "amlfs/tree/name.h"
#include "fuzz.h"

static void try_name(const char *text, unsigned rank, enum name_suffix suffix)
{
	SCOPED(buffer) entry = { 0 };
	SCOPED(name) parsed;
	bool is_cut = name_add_stem(&entry, text, rank, strlen(name_suffix_text(suffix)));

	buffer_puts(&entry, name_suffix_text(suffix));
	name_parse(&parsed, entry.data);
	assert(entry.size && entry.size <= NAME_MAX && is_xml_text(entry.data));
	assert(!strpbrk(entry.data, "/\n\r\t") && !strchr(".@", entry.data[0]));
	assert(!name_is_side_file(entry.data) && !parsed.is_members && parsed.suffix == suffix);
	assert(is_cut || (text_equal(parsed.text, text) && parsed.rank == rank));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	SCOPED_STRING text = text_of(data, size);
	SCOPED(name) as_given;

	name_parse(&as_given, text);
	if (is_xml_text(text))
		for (enum name_suffix suffix = SUFFIX_NONE; suffix <= SUFFIX_FILE; suffix++) {
			try_name(text, 1, suffix);
			try_name(text, 12, suffix);
		}
	return 0;
}
