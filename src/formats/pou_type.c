/* Data types and initial values, written as a PLC programmer would declare them. */
#include "pou.h"

static void add_attr(struct buffer *out, const struct xml_node *node, const char *name)
{
	buffer_puts(out, text_or(xml_attr(node, name), ""));
}

/* The children named `local`, with commas between them. */
static void add_list(struct buffer *out, const struct xml_node *node, const char *local,
		     void (*add)(struct buffer *out, const struct xml_node *child))
{
	const char *separator = "";

	pou_each(child, node, local)
	{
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

static void add_dimension(struct buffer *out, const struct xml_node *dimension)
{
	const struct xml_node *range = xml_child(dimension, "IndexRange");

	if (range)
		add_range(out, range);
	else
		buffer_putc(out, '*');
}

static void add_array(struct buffer *out, const struct xml_node *type)
{
	buffer_puts(out, "ARRAY [");
	add_list(out, type, "dimension", add_range);
	add_list(out, type, "DimensionSpec", add_dimension);
	buffer_puts(out, "] OF ");
	pou_add_type(out, pou_child(type, "baseType"));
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
	const struct xml_node *base = pou_child(type, "baseType");

	pou_add_type(out, base);
	buffer_puts(out, base ? " (" : "(");
	add_list(out, pou_child(type, "values"), "value", add_enumerator);
	add_list(out, type, "Enumerator", add_enumerator);
	buffer_putc(out, ')');
}

static void add_pointer(struct buffer *out, const struct xml_node *type)
{
	buffer_puts(out, "POINTER TO ");
	pou_add_type(out, pou_child(type, "baseType"));
}

static void add_reference(struct buffer *out, const struct xml_node *type)
{
	buffer_puts(out, "REF_TO ");
	pou_add_type(out, pou_child(type, "ReferenceTo"));
}

static void add_alias(struct buffer *out, const struct xml_node *type)
{
	pou_add_type(out, pou_child(type, "baseType"));
}

static void add_own_text(struct buffer *out, const struct xml_node *node)
{
	xml_add_own_text(out, node);
}

static void add_string(struct buffer *out, const struct xml_node *type)
{
	const char *length = xml_attr(type, "length");

	buffer_puts(out, pou_is(type, "wstring") ? "WSTRING" : "STRING");
	if (!text_is_empty(length))
		buffer_printf(out, "[%s]", length);
}

static void add_struct(struct buffer *out, const struct xml_node *type)
{
	const char *keyword = xml_is(type, "union") ? "UNION" : "STRUCT";

	buffer_printf(out, "%s %s", keyword, pou_flag(type, "overlap") ? "OVERLAP " : "");
	xml_each_child (member, type) {
		if (!xml_is(member, "variable") && !xml_is(member, "Member"))
			continue;

		const struct xml_node *initial = pou_child(member, "initialValue");

		add_attr(out, member, "name");
		buffer_puts(out, " : ");
		pou_add_type(out, pou_child(member, "type"));
		buffer_puts(out, initial ? " := " : "");
		pou_add_value(out, initial);
		buffer_puts(out, "; ");
	}
	buffer_printf(out, "END_%s", keyword);
}

static void add_subrange(struct buffer *out, const struct xml_node *type)
{
	pou_add_type(out, pou_child(type, "baseType"));
	buffer_puts(out, " (");
	add_range(out, pou_child(type, "range"));
	buffer_putc(out, ')');
}

void pou_add_type_form(struct buffer *out, const struct xml_node *type)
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
		{ "union", add_struct },
		{ "subrangeSigned", add_subrange },
		{ "subrangeUnsigned", add_subrange },
		{ "TypeName", add_own_text },
		{ "ArrayTypeSpec", add_array },
		{ "DirectlyDerivedTypeSpec", add_alias },
		{ "EnumTypeSpec", add_enum },
		{ "EnumTypeWithNamedValueSpec", add_enum },
		{ "ReferenceTypeSpec", add_reference },
		{ "StructTypeSpec", add_struct },
		{ "SubrangeTypeSpec", add_subrange },
	};

	if (!type)
		return;
	for (size_t i = 0; i < COUNT_OF(forms); i++) {
		if (text_equal(pou_form_of(type), forms[i].element)) {
			forms[i].add(out, type);
			return;
		}
	}
	/* An elementary type is an empty element of its name. */
	buffer_puts(out, pou_form_of(type));
}

void pou_add_type(struct buffer *out, const struct xml_node *holder)
{
	if (holder && !holder->first)
		add_own_text(out, holder);
	else
		pou_add_type_form(out, holder ? holder->first : NULL);
}

static void add_array_element(struct buffer *out, const struct xml_node *element)
{
	const char *count = xml_attr(element, "repetitionValue");
	bool repeated = !text_is_empty(count) && !text_equal(count, "1");

	if (repeated)
		buffer_printf(out, "%s(", count);
	pou_add_value(out, element);
	if (repeated)
		buffer_putc(out, ')');
}

static void add_member_value(struct buffer *out, const struct xml_node *member)
{
	add_attr(out, member, "member");
	buffer_puts(out, " := ");
	pou_add_value(out, member);
}

void pou_add_value(struct buffer *out, const struct xml_node *holder)
{
	const struct xml_node *value = holder ? holder->first : NULL;

	if (pou_is(value, "arrayValue")) {
		buffer_putc(out, '[');
		add_list(out, value, "value", add_array_element);
		buffer_putc(out, ']');
	} else if (pou_is(value, "structValue")) {
		buffer_putc(out, '(');
		add_list(out, value, "value", add_member_value);
		buffer_putc(out, ')');
	} else if (holder && !value) {
		add_own_text(out, holder);
	} else {
		add_attr(out, value, "value");
	}
}
