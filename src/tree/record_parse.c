/* Reading records back in. */
#include "amlfs/tree/record.h"

static char *trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && text_is_space(end[-1]))
		*--end = '\0';
	return text + strspn(text, " \t");
}

/* A backslash that begins no escape stays, as in a Windows path typed by hand. */
static void unescape_value(char *text)
{
	static const char letters[] = "\\nrt";
	char *out = text;

	while (*text) {
		const char *letter = *text == '\\' && text[1] ? strchr(letters, text[1]) : NULL;

		if (letter) {
			*out++ = "\\\n\r\t"[letter - letters];
			text += 2;
		} else if (text_starts_with(text, "\\x20")) {
			*out++ = ' ';
			text += 4;
		} else {
			*out++ = *text++;
		}
	}
	*out = '\0';
}

/* Only the escapes that a record adds; the rest belong to the entry's name. */
static void unescape_entry(char *text)
{
	char *out = text;

	if ((text_starts_with(text, "%23") && !text_ends_with(text, "#")) ||
	    text_starts_with(text, "%20")) {
		*out++ = text[2] == '3' ? '#' : ' ';
		text += 3;
	}
	while (*text) {
		bool is_equals = text_starts_with(text, "%3D");

		*out++ = (char)(is_equals ? '=' : *text);
		text += is_equals ? 3 : 1;
	}
	*out = '\0';
}

int record_split_line(char *line, char **entry, char **key, char **value, struct diag *why)
{
	line = trim(line + (text_starts_with(line, UTF8_BOM) ? strlen(UTF8_BOM) : 0));
	if (!*line || *line == '#')
		return 0;

	char *equals = strchr(line, '=');

	if (!equals)
		return diag_fail(why, EINVAL, "not a 'key = value' line: '%s'", line);
	*equals = '\0';
	*value = trim(equals + 1);
	unescape_value(*value);

	char *slash = strrchr(line, '/');

	*entry = slash ? line : NULL;
	*key = trim(slash ? slash + 1 : line);
	if (slash) {
		*slash = '\0';
		if (text_ends_with(line, ".d"))
			slash[-2] = '\0';
		unescape_entry(line);
		if (!*line || strchr(line, '/') || text_ends_with(line, ".d"))
			return diag_fail(why, EINVAL, "not an entry of this directory: '%s'", line);
	}
	return 1;
}

struct section *record_find(const struct record *record, const char *entry)
{
	return map_get(&record->by_entry, text_or(entry, "/"));
}

struct section *record_section(struct record *record, const char *entry)
{
	struct section *section = record_find(record, entry);

	if (!section) {
		section = xcalloc(1, sizeof(*section));
		section->entry = entry ? xstrdup(entry) : NULL;
		list_add(&record->sections, section);
		map_put(&record->by_entry, text_or(section->entry, "/"), section);
	}
	return section;
}

/* `unit = bar` for `Pressure/unit = bar`. */
static bool lacks_its_entry(enum key key, unsigned kind)
{
	return key_applies(key, CAEX_ATTRIBUTE) && !key_applies(key, kind) &&
	       !key_applies(key, CAEX_ELEMENT);
}

static int parse_line(struct record *record, char *line, unsigned kind, struct diag *why)
{
	char *entry = NULL, *name = NULL, *value = NULL;
	int found = record_split_line(line, &entry, &name, &value, why);

	if (found <= 0)
		return found;

	enum key key = key_find(name);

	if (key == KEY_COUNT || (!entry && lacks_its_entry(key, kind)))
		return key_fail_unknown(why, name, entry ? CAEX_ATTRIBUTE : kind);
	properties_add(&record_section(record, entry)->properties, key, value);
	return 0;
}

int record_parse(struct record *record, const char *text, unsigned kind, struct diag *why)
{
	SCOPED_STRING copy = xstrdup(text);
	char *rest = copy;

	for (unsigned number = 1; rest; number++) {
		if (parse_line(record, strsep(&rest, "\n"), kind, why)) {
			why->rule = "record-syntax";
			return diag_prefix(why, "line %u: ", number);
		}
	}
	return 0;
}

void record_release(struct record *record)
{
	list_each (struct section, section, &record->sections) {
		free(section->entry);
		properties_release(&section->properties);
	}
	list_free_items(&record->sections);
	map_release(&record->by_entry);
}
