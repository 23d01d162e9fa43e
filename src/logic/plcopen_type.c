/* PLCopen XML: data types and initial values, written as a PLC programmer would declare them. */
#include "plcopen.h"

static void add_attr(struct buffer *out, const struct xml_node *node, const char *name)
{
	buffer_puts(out, text_or(xml_attr(node, name), ""));
}

/* The children named `local`, with commas between them. */
static void add_list(struct buffer *out, const struct xml_node *node, const char *local,
		     void (*add)(struct buffer *out, const struct xml_node *child))
{
	const char *separator = "";

	xml_each_named (child, node, local) {
		buffer_puts(out, separator);
		add(out, child);
		separator = ", ";
	}
}

static void add_range(struct buffer *out, const struct xml_node *range)
{
	add_attr(out, range, "lower");
	buffer_puts(out, "..");
	add_attr(out, range, "upper");
}

static void add_array(struct buffer *out, const struct xml_node *type)
{
	buffer_puts(out, "ARRAY [");
	add_list(out, type, "dimension", add_range);
	buffer_puts(out, "] OF ");
	plcopen_add_type(out, xml_child(type, "baseType"));
}

static void add_derived(struct buffer *out, const struct xml_node *type)
{
	add_attr(out, type, "name");
}

static void add_enumerator(struct buffer *out, const struct xml_node *enumerator)
{
	const char *value = xml_attr(enumerator, "value");

	add_attr(out, enumerator, "name");
	if (!text_is_empty(value))
		buffer_printf(out, " := %s", value);
}

static void add_enum(struct buffer *out, const struct xml_node *type)
{
	const struct xml_node *base = xml_child(type, "baseType");

	plcopen_add_type(out, base);
	buffer_puts(out, base ? " (" : "(");
	add_list(out, xml_child(type, "values"), "value", add_enumerator);
	buffer_putc(out, ')');
}

static void add_pointer(struct buffer *out, const struct xml_node *type)
{
	buffer_puts(out, "POINTER TO ");
	plcopen_add_type(out, xml_child(type, "baseType"));
}

static void add_string(struct buffer *out, const struct xml_node *type)
{
	const char *length = xml_attr(type, "length");

	buffer_puts(out, xml_is(type, "wstring") ? "WSTRING" : "STRING");
	if (!text_is_empty(length))
		buffer_printf(out, "[%s]", length);
}

static void add_struct(struct buffer *out, const struct xml_node *type)
{
	buffer_puts(out, "STRUCT ");
	xml_each_named (member, type, "variable") {
		const struct xml_node *initial = xml_child(member, "initialValue");

		add_attr(out, member, "name");
		buffer_puts(out, " : ");
		plcopen_add_type(out, xml_child(member, "type"));
		buffer_puts(out, initial ? " := " : "");
		plcopen_add_value(out, initial);
		buffer_puts(out, "; ");
	}
	buffer_puts(out, "END_STRUCT");
}

static void add_subrange(struct buffer *out, const struct xml_node *type)
{
	plcopen_add_type(out, xml_child(type, "baseType"));
	buffer_puts(out, " (");
	add_range(out, xml_child(type, "range"));
	buffer_putc(out, ')');
}

void plcopen_add_type(struct buffer *out, const struct xml_node *holder)
{
	static const struct {
		const char *element;
		void (*add)(struct buffer *out, const struct xml_node *type);
	} forms[] = {
		{ "array", add_array },
		{ "derived", add_derived },
		{ "enum", add_enum },
		{ "pointer", add_pointer },
		{ "string", add_string },
		{ "wstring", add_string },
		{ "struct", add_struct },
		{ "subrangeSigned", add_subrange },
		{ "subrangeUnsigned", add_subrange },
	};

	if (!holder || !holder->first)
		return;
	for (size_t i = 0; i < COUNT_OF(forms); i++) {
		if (xml_is(holder->first, forms[i].element)) {
			forms[i].add(out, holder->first);
			return;
		}
	}
	/* An elementary type is an empty element of its name. */
	buffer_puts(out, holder->first->name->local);
}

static void add_array_element(struct buffer *out, const struct xml_node *element)
{
	const char *count = xml_attr(element, "repetitionValue");
	bool repeated = !text_is_empty(count) && !text_equal(count, "1");

	if (repeated)
		buffer_printf(out, "%s(", count);
	plcopen_add_value(out, element);
	if (repeated)
		buffer_putc(out, ')');
}

static void add_member_value(struct buffer *out, const struct xml_node *member)
{
	add_attr(out, member, "member");
	buffer_puts(out, " := ");
	plcopen_add_value(out, member);
}

void plcopen_add_value(struct buffer *out, const struct xml_node *holder)
{
	const struct xml_node *value = holder ? holder->first : NULL;

	if (xml_is(value, "arrayValue")) {
		buffer_putc(out, '[');
		add_list(out, value, "value", add_array_element);
		buffer_putc(out, ']');
	} else if (xml_is(value, "structValue")) {
		buffer_putc(out, '(');
		add_list(out, value, "value", add_member_value);
		buffer_putc(out, ')');
	} else {
		add_attr(out, value, "value");
	}
}
