/* From a type as a PLC programmer declares it to its elements. */
#include <ctype.h>
#include <strings.h>

#include "variable.h"

enum {
	MAX_NESTING = 16
};

struct writer {
	struct xml_log *log;
	const char *at; /* what is left of the notation */
	bool is_plcopen;
	unsigned depth;
};

static bool write_type(struct writer *writer, struct xml_node *holder);

static bool is_word_byte(char byte)
{
	return isalnum((unsigned char)byte) || byte == '_' || (unsigned char)byte > 127;
}

static void skip_space(struct writer *writer)
{
	while (text_is_space(*writer->at))
		writer->at++;
}

/* Step past `text`, a whole word or a sign, if it comes next. */
static bool take(struct writer *writer, const char *text)
{
	size_t size = strlen(text);

	skip_space(writer);
	if (strncasecmp(writer->at, text, size) != 0 ||
	    (is_word_byte(*text) && is_word_byte(writer->at[size])))
		return false;
	writer->at += size;
	return true;
}

/* A dotted name, in which the bytes of `extra` may stand too; to be freed, and maybe empty. */
static char *take_word(struct writer *writer, const char *extra)
{
	skip_space(writer);

	const char *start = writer->at, *at = start;

	while (*at && (is_word_byte(*at) || strchr(extra, *at) ||
		       (*at == '.' && at > start && is_word_byte(at[1]))))
		at++;
	writer->at = at;
	return xstrndup(start, (size_t)(at - start));
}

static char *take_number(struct writer *writer)
{
	return take_word(writer, "+-*#");
}

static struct xml_node *add(const struct writer *writer, struct xml_node *parent, const char *local)
{
	return variable_new_foreign_child(writer->log, parent, local,
					  variable_iec_namespace(parent));
}

/* The element for a type that is made of another. */
static struct xml_node *add_form(const struct writer *writer, struct xml_node *holder,
				 const char *plcopen, const char *iec)
{
	struct xml_node *node =
		add(writer, holder, writer->is_plcopen ? plcopen : "InstantlyDefinedType");

	if (!writer->is_plcopen)
		variable_set_form(writer->log, node, iec);
	return node;
}

static bool write_range(struct writer *writer, struct xml_node *range)
{
	SCOPED_STRING lower = take_number(writer);
	bool has_dots = take(writer, "..");
	SCOPED_STRING upper = take_number(writer);
	char *lower_end, *upper_end;
	bool descends = strtoll(lower, &lower_end, 10) > strtoll(upper, &upper_end, 10);

	xml_set_attr(writer->log, range, "lower", lower);
	xml_set_attr(writer->log, range, "upper", upper);
	return *lower && has_dots && *upper && (!descends || *lower_end || *upper_end);
}

static struct xml_node *add_dimension(const struct writer *writer, struct xml_node *array,
				      unsigned number)
{
	if (writer->is_plcopen)
		return add(writer, array, "dimension");

	struct xml_node *dimension = add(writer, array, "DimensionSpec");
	SCOPED_STRING text = xasprintf("%u", number);

	xml_set_attr(writer->log, dimension, "dimensionNumber", text);
	return add(writer, dimension, "IndexRange");
}

static bool write_array(struct writer *writer, struct xml_node *holder)
{
	struct xml_node *array = add_form(writer, holder, "array", "ArrayTypeSpec");
	struct xml_node *base = writer->is_plcopen ? NULL : add(writer, array, "BaseType");
	unsigned count = 0;

	if (!take(writer, "["))
		return false;
	do {
		if (!write_range(writer, add_dimension(writer, array, ++count)))
			return false;
	} while (take(writer, ","));
	return take(writer, "]") && take(writer, "OF") &&
	       write_type(writer, base ? base : add(writer, array, "baseType"));
}

static bool write_pointer(struct writer *writer, struct xml_node *holder)
{
	struct xml_node *pointer = add_form(writer, holder, "pointer", "ReferenceTypeSpec");

	return write_type(writer,
			  add(writer, pointer, writer->is_plcopen ? "baseType" : "ReferenceTo"));
}

static bool write_enumeration(struct writer *writer, struct xml_node *holder)
{
	struct xml_node *values = add(writer, add(writer, holder, "enum"), "values");

	do {
		SCOPED_STRING name = take_word(writer, "");
		SCOPED_STRING value = take(writer, ":=") ? take_number(writer) : NULL;
		struct xml_node *node = add(writer, values, "value");

		if (!*name || text_equal(value, ""))
			return false;
		xml_set_attr(writer->log, node, "name", name);
		xml_set_attr(writer->log, node, "value", value);
	} while (take(writer, ","));
	return take(writer, ")");
}

static bool write_string(struct writer *writer, struct xml_node *holder, bool is_wide)
{
	const char *end = take(writer, "[") ? "]" : NULL;

	if (!end && take(writer, "("))
		end = ")";

	SCOPED_STRING length = end ? take_number(writer) : NULL;
	SCOPED(buffer) name = { 0 };

	if (end && (!*length || !take(writer, end)))
		return false;
	if (writer->is_plcopen) {
		xml_set_attr(writer->log, add(writer, holder, is_wide ? "wstring" : "string"),
			     "length", length);
		return true;
	}
	buffer_puts(&name, is_wide ? "WSTRING" : "STRING");
	if (length)
		buffer_printf(&name, "[%s]", length);
	xml_set_text(writer->log, add(writer, holder, "TypeName"), buffer_string(&name));
	return true;
}

/* The element that PLCopen XML has for an elementary type, or NULL. */
static const char *elementary(const char *name)
{
	static const char *const elements[] = { "BOOL", "BYTE",	 "WORD",  "DWORD", "LWORD",
						"SINT", "INT",	 "DINT",  "LINT",  "USINT",
						"UINT", "UDINT", "ULINT", "REAL",  "LREAL",
						"TIME", "DATE",	 "DT",	  "TOD" };

	for (size_t i = 0; i < COUNT_OF(elements); i++)
		if (strcasecmp(name, elements[i]) == 0)
			return elements[i];
	if (strcasecmp(name, "DATE_AND_TIME") == 0)
		return "DT";
	return strcasecmp(name, "TIME_OF_DAY") == 0 ? "TOD" : NULL;
}

static bool write_subrange(struct writer *writer, struct xml_node *holder, const char *base)
{
	if (!base || !text_ends_with(base, "INT"))
		return false;

	struct xml_node *node =
		add(writer, holder, *base == 'U' ? "subrangeUnsigned" : "subrangeSigned");
	bool is_sound = write_range(writer, add(writer, node, "range"));

	add(writer, add(writer, node, "baseType"), base);
	return is_sound && take(writer, ")");
}

static bool write_name(struct writer *writer, struct xml_node *holder)
{
	SCOPED_STRING name = take_word(writer, "");
	const char *element = elementary(name);

	if (!*name || text_is_digit(*name))
		return false;
	if (!writer->is_plcopen)
		xml_set_text(writer->log, add(writer, holder, "TypeName"), name);
	else if (take(writer, "("))
		return write_subrange(writer, holder, element);
	else if (element)
		add(writer, holder, element);
	else
		xml_set_attr(writer->log, add(writer, holder, "derived"), "name", name);
	return true;
}

static bool write_type(struct writer *writer, struct xml_node *holder)
{
	if (++writer->depth > MAX_NESTING)
		return false;
	if (take(writer, "ARRAY"))
		return write_array(writer, holder);
	if (take(writer, "POINTER"))
		return take(writer, "TO") && write_pointer(writer, holder);
	if (take(writer, "REF_TO"))
		return write_pointer(writer, holder);
	if (take(writer, "STRING"))
		return write_string(writer, holder, false);
	if (take(writer, "WSTRING"))
		return write_string(writer, holder, true);
	if (writer->is_plcopen && take(writer, "("))
		return write_enumeration(writer, holder);
	return write_name(writer, holder);
}

/* Put back what the file had if that is `type`, so that an edit and its reverse leave no trace. */
static bool restore(struct xml_log *log, struct xml_node *holder, const char *type)
{
	static const char *const forms[] = {
		"derived", "array", "pointer", "struct", "enum", "TypeName", "InstantlyDefinedType"
	};

	for (size_t i = 0; i <= COUNT_OF(forms); i++) {
		const char *usual = holder->first ? holder->first->name->local : type;
		struct xml_node *former =
			xml_former_child(holder, i < COUNT_OF(forms) ? forms[i] : usual);
		SCOPED(buffer) shown = { 0 };

		if (!former)
			continue;

		size_t mark = log->count;

		while (holder->first)
			xml_place(log, holder->first, NULL, NULL);
		xml_place(log, former, holder, NULL);
		pou_add_type(&shown, holder);
		if (text_equal(buffer_string(&shown), type))
			return true;
		xml_log_rollback(log, mark);
	}
	return false;
}

int variable_set_type(struct xml_log *log, struct xml_node *variable, const char *type,
		      struct diag *why)
{
	struct writer writer = { log, type, variable_format_of(variable) == VARIABLE_PLCOPEN, 0 };
	struct xml_node *holder =
		variable_provide(log, variable, writer.is_plcopen ? "type" : "Type",
				 writer.is_plcopen ? variable->first : NULL);

	while (holder->first)
		xml_place(log, holder->first, NULL, NULL);

	bool is_sound = write_type(&writer, holder);

	skip_space(&writer);
	if (restore(log, holder, type) || (is_sound && !*writer.at))
		return 0;
	return diag_fail(why, EINVAL,
			 "'%s' is no type that a variable can have here; expected one such as "
			 "INT, STRING[20], TON or ARRAY [1..8] OF BOOL",
			 type);
}
