/* PLCopen XML: the language of a body, and source text out of its XHTML. */
#include "plcopen.h"

struct plcopen_code plcopen_code_of(const struct xml_node *body)
{
	static const struct {
		const char *element, *kind;
		bool is_text;
	} languages[] = {
		{ "ST", "st", true },	 { "IL", "il", true },	{ "SFC", "sfc", false },
		{ "FBD", "fbd", false }, { "LD", "ld", false },
	};

	for (size_t i = 0; i < COUNT_OF(languages); i++) {
		struct xml_node *node = xml_child(body, languages[i].element);

		if (node)
			return (struct plcopen_code){ node, languages[i].kind,
						      languages[i].is_text };
	}
	return (struct plcopen_code){ 0 };
}

/* Whether it takes lines of its own. `node` may be NULL. */
static bool is_block(const struct xml_node *node)
{
	static const char *const blocks[] = { "xhtml", "html", "body", "div", "p", "pre" };

	for (size_t i = 0; i < COUNT_OF(blocks); i++)
		if (xml_is(node, blocks[i]))
			return true;
	return false;
}

static void end_line(struct buffer *out)
{
	if (out->size && out->data[out->size - 1] != '\n')
		buffer_putc(out, '\n');
}

/* White space next to a block indents the XML, not the program. */
static void add_gap(struct buffer *out, const struct xml_node *node, const struct xml_node *child)
{
	const struct xml_node *previous = child ? xml_previous(child) : xml_last(node);
	size_t start = out->size;

	xml_add_text_before(out, node, child);
	if ((is_block(previous) || is_block(child)) &&
	    text_is_blank(buffer_string(out) + start, out->size - start))
		buffer_resize(out, start);
}

/* As xml_add_all_text(), but keeping the line breaks that are written as markup. */
static void add_content(struct buffer *out, const struct xml_node *node)
{
	if (!node->first) {
		buffer_puts(out, xml_is(node, "br") ? "\n" : node->text);
		return;
	}
	xml_each_child (child, node) {
		add_gap(out, node, child);
		if (is_block(child))
			end_line(out);
		add_content(out, child);
		if (is_block(child))
			end_line(out);
	}
	add_gap(out, node, NULL);
}

void plcopen_add_source(struct buffer *out, const struct xml_node *code)
{
	add_content(out, code);
	end_line(out);
}
