#include "sfc_record.h"

#include <ctype.h>
#include <strings.h>

#include "amlfs/st/parse.h"

int sfc_invalid(struct diag *why, const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);
	return refuse(why, EINVAL, "logic-schema", "%s", buffer_string(&text));
}

const char *sfc_value(const struct list *fields, const char *key)
{
	const char *value = NULL;

	list_each (const struct logic_field, field, fields)
		if (text_equal(field->key, key))
			value = field->value;
	return text_is_empty(value) ? NULL : value;
}

static bool shows(const struct logic_item *item, const struct logic_field *line)
{
	if (item)
		logic_each_value (field, item, line->key)
			if (text_equal(field->value, line->value))
				return true;
	return false;
}

int sfc_check_keys(const struct logic_item *item, const struct list *fields,
		   const char *const *keys, struct diag *why)
{
	list_each (const struct logic_field, field, fields) {
		/* A copy of another record comes with that one's ID. */
		bool is_free = !item && text_equal(field->key, "id");

		for (const char *const *key = keys; *key; key++)
			is_free |= text_equal(*key, field->key);
		if (!is_free && !shows(item, field))
			return refuse(why, EROFS, "read-only", "the key '%s' cannot be set here",
				      field->key);
	}
	return 0;
}

/* Add the value of a line of `key` to a set, and say whether it was new there. */
static bool add_folded(struct map *set, struct arena *arena, const struct logic_field *field,
		       const char *key)
{
	if (!text_equal(field->key, key) || text_is_empty(field->value))
		return false;

	char *folded = arena_string(arena, field->value);

	for (char *at = folded; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	if (map_get(set, folded))
		return false;
	map_put(set, folded, field);
	return true;
}

void sfc_find_extra(const struct list *fields, const struct list *other, const char *key,
		    struct list *extra)
{
	SCOPED(arena) arena = { 0 };
	SCOPED(map) seen = { 0 };

	list_each (const struct logic_field, field, other)
		add_folded(&seen, &arena, field, key);
	list_each (const struct logic_field, field, fields)
		if (add_folded(&seen, &arena, field, key))
			list_add(extra, field->value);
}

int sfc_find_step(const struct sfc_chart *chart, const char *name, struct xml_node **step,
		  struct diag *why)
{
	*step = NULL;
	xml_each_child (element, chart->body) {
		if (sfc_kind_of(element) != SFC_STEP || !sfc_is_named(element, name))
			continue;
		if (*step)
			return refuse(why, EINVAL, "logic-name-unique",
				      "several steps are named '%s'", name);
		*step = element;
	}
	if (*step)
		return 0;
	refuse(why, EINVAL, "logic-wiring", "the chart has no step '%s'", name);
	why->awaits = true;
	return -EINVAL;
}

bool sfc_is_identifier(const char *text)
{
	for (const char *at = text; *at; at++)
		if (!isalnum((unsigned char)*at) && *at != '_')
			return false;
	return *text && !text_is_digit(*text) && !st_is_keyword(text);
}
