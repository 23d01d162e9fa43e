#include "model_lines.h"

const char *lines_value(const struct list *lines, const char *key)
{
	const char *value = NULL;

	list_each (const struct logic_field, line, lines)
		if (text_equal(line->key, key))
			value = line->value;
	return text_is_empty(value) ? NULL : value;
}

bool lines_have(const struct list *lines, const char *key)
{
	list_each (const struct logic_field, line, lines)
		if (text_equal(line->key, key))
			return true;
	return false;
}

bool lines_settle(const struct authoring *authoring, const struct list *lines, const char *key)
{
	return !authoring->is_unfinished && (lines_have(lines, key) || lines_have(lines, "id"));
}

bool lines_change(const struct authoring *authoring, const struct logic_item *item,
		  const struct list *lines, const char *key)
{
	const char *value = lines_value(lines, key);

	return (value || lines_settle(authoring, lines, key)) &&
	       !text_equal(value, logic_value(item, key));
}

static bool is_shown(const struct logic_item *item, const struct logic_field *line)
{
	logic_each_value (field, item, line->key)
		if (text_equal(field->value, line->value))
			return true;
	return false;
}

int lines_check_keys(const struct logic_item *item, const struct list *lines,
		     const char *const *keys, struct diag *why)
{
	list_each (const struct logic_field, line, lines) {
		const char *const *key = keys;

		while (*key && !text_equal(*key, line->key))
			key++;
		if (*key || is_shown(item, line) ||
		    (text_equal(line->key, "id") && !item->fields.count))
			continue;

		SCOPED(buffer) known = { 0 };

		for (key = keys; *key; key++)
			buffer_printf(&known, "%s%s", known.size ? ", " : "", *key);
		return refuse(why, EROFS, "read-only", "'%s' cannot be changed here; only %s can",
			      line->key, known.data);
	}
	return 0;
}

void lines_adopt_id(const struct authoring *authoring, struct xml_node *node, const char *attribute,
		    const struct list *lines)
{
	const char *id = lines_value(lines, "id");

	if (id && !logic_find(authoring->model, id))
		xml_set_attr(authoring->log, node, attribute, id);
}
