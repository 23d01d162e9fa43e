/* Start tags and text, changed no more than their values are. */
#include "writer.h"

static void add_quoted(struct writer *writer, const char *value, char quote)
{
	buffer_putc(&writer->made, quote);
	xml_escape(&writer->made, value, quote, "");
	buffer_putc(&writer->made, quote);
}

/* Copy, change or drop the attribute that follows `at` in the source. NULL if there is none. */
static const char *splice_attr(struct writer *writer, const struct xml_node *node, const char *at)
{
	const struct xml_origin *origin = source_origin(node);
	const char *name_start = at + strspn(at, " \t\r\n");

	if (*name_start == '/' || *name_start == '>')
		return NULL;

	const char *quote = strpbrk(name_start, "\"'");
	const char *end = strchr(quote + 1, *quote) + 1;
	SCOPED_STRING name = xstrndup(name_start, strcspn(name_start, " \t\r\n="));
	const char *value = xml_attr(node, name);

	if (!origin || text_equal(value, xml_attrs_find(origin->attrs, name))) {
		writer_copy(writer, at, end);
	} else if (value) {
		writer_copy(writer, at, quote);
		add_quoted(writer, value, *quote);
	}
	return end;
}

const char *writer_tag_name(struct writer *writer, const struct xml_node *node, const char *tag)
{
	const char *name = tag + strspn(tag, "</"), *wanted = node->name->qualified;
	size_t length = strcspn(name, " \t\r\n/>");
	bool is_same = strncmp(name, wanted, length) == 0 && !wanted[length];

	writer_copy(writer, tag, is_same ? name + length : name);
	if (!is_same)
		buffer_puts(&writer->made, wanted);
	return name + length;
}

const char *writer_open_tag(struct writer *writer, const struct xml_node *node)
{
	const char *known = "", *at = NULL;
	char quote = writer->doc->style.quote;

	if (xml_is_parsed(node)) {
		const char *start = source_element(node).from;

		known = node->origin ? source_origin(node)->attrs : node->attrs;
		at = writer_tag_name(writer, node, start);
		for (const char *next; (next = splice_attr(writer, node, at)); at = next)
			quote = next[-1];
	} else {
		buffer_printf(&writer->made, "<%s", node->name->qualified);
	}
	xml_each_attr (name, node->attrs) {
		if (xml_attrs_find(known, name))
			continue;
		buffer_printf(&writer->made, " %s=", name);
		add_quoted(writer, xml_attr_value(name), quote);
	}
	return at;
}

static void add_cdata(struct writer *writer, const char *text, const char *newline)
{
	buffer_puts(&writer->made, "<![CDATA[");
	for (; *text; text++) {
		if (*text == '\n')
			buffer_puts(&writer->made, newline);
		else
			buffer_putc(&writer->made, *text);
	}
	buffer_puts(&writer->made, "]]>");
}

static void add_text(struct writer *writer, const char *text, bool as_cdata)
{
	const char *newline = *writer->doc->style.newline ? writer->doc->style.newline : "&#10;";

	if (as_cdata && !strstr(text, "]]>") && !strchr(text, '\r') &&
	    xml_can_encode(writer->doc, text))
		add_cdata(writer, text, *newline == '&' ? "\n" : newline);
	else
		xml_escape(&writer->made, text, 0, newline);
}

/* Copy the comments of `old`. Unless that is `written`, `text` replaces the first old text. */
static void replace_text(struct writer *writer, struct span old, const char *text, bool *written)
{
	for (const char *at = old.from, *end; at < old.to; at = end) {
		bool is_cdata = text_starts_with(at, "<![CDATA[");

		end = *at == '<' ? source_skip_markup(at) : strchr(at, '<');
		if (*at == '<' && !is_cdata) {
			writer_copy(writer, at, end);
		} else if (!*written) {
			add_text(writer, text, is_cdata);
			*written = true;
		}
	}
}

void writer_new_text(struct writer *writer, const struct xml_node *node)
{
	const struct xml_origin *origin = source_origin(node);
	bool gaps_follow = node->first && had_children(node), written = false;

	for (size_t i = 0; origin && !gaps_follow && i <= origin->count; i++)
		replace_text(writer, origin_gap(node, i), node->text, &written);
	if (!written)
		add_text(writer, node->text, false);
}
