/* Properties of several parts: `name=value name="two words"`, with "" for a quote in quotes. */
#include "amlfs/tree/keys.h"

void fields_add(struct buffer *out, const char *name, const char *value)
{
	buffer_printf(out, "%s%s=", out->size ? " " : "", name);
	if (*value && !strpbrk(value, " \t\r\n\"")) {
		buffer_puts(out, value);
		return;
	}
	buffer_putc(out, '"');
	for (; *value; value++) {
		if (*value == '"')
			buffer_putc(out, '"');
		buffer_putc(out, *value);
	}
	buffer_putc(out, '"');
}

void fields_read(struct buffer *out, const struct xml_node *node, const struct field *fields)
{
	for (const struct field *field = fields; field->name; field++) {
		const struct xml_node *child = field->tag ? xml_child(node, field->tag) : NULL;
		const char *value = child ? child->text : NULL;

		if (field->attr)
			value = xml_attr(node, field->attr);
		if (value)
			fields_add(out, field->name, value);
	}
}

/* Returns what follows the value, or NULL if a quote is not closed. */
static const char *read_value(const char *at, struct buffer *value)
{
	if (*at != '"') {
		size_t length = strcspn(at, " \t");

		buffer_add(value, at, length);
		return at + length;
	}
	for (at++; *at; at++) {
		if (*at == '"' && *++at != '"')
			return at;
		buffer_putc(value, *at);
	}
	return NULL;
}

static int refuse_field(const char *problem, const char *word, size_t length,
			const struct field *fields, struct diag *why)
{
	SCOPED(buffer) form = { 0 };

	for (const struct field *field = fields; field->name; field++)
		buffer_printf(&form, field->required ? " %s=..." : " [%s=...]", field->name);
	return diag_fail(why, EINVAL, "%s '%.*s'; the form is%s", problem, (int)length, word,
			 form.data);
}

int fields_parse(const char *text, const struct field *fields, struct arena *strings,
		 const char **values, struct diag *why)
{
	memset(values, 0, FIELD_LIMIT * sizeof(*values));
	while (*(text += strspn(text, " \t"))) {
		size_t length = strcspn(text, "= \t"), i = 0;
		SCOPED(buffer) value = { 0 };

		while (fields[i].name && (strlen(fields[i].name) != length ||
					  memcmp(fields[i].name, text, length) != 0))
			i++;
		if (!fields[i].name || text[length] != '=')
			return refuse_field("unknown part", text, length, fields, why);
		text = read_value(text + length + 1, &value);
		if (!text)
			return refuse_field("no closing quote in", fields[i].name, length, fields,
					    why);
		values[i] = arena_copy(strings, value.data, value.size);
	}
	for (size_t i = 0; fields[i].name; i++)
		if (fields[i].required && !values[i])
			return refuse_field("missing part", fields[i].name, strlen(fields[i].name),
					    fields, why);
	return 0;
}
