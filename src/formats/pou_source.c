/* The texts of bodies and their figures: out of XHTML and vendor data, and ST or IL back in. */
#include "pou_source.h"

#include "pou.h"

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

void pou_add_source(struct buffer *out, const struct xml_node *code)
{
	add_content(out, code);
	end_line(out);
}

/* The one element that holds all the text, or NULL if markup divides it. */
static struct xml_node *leaf_of(const struct logic_item *item)
{
	struct xml_node *leaf = item->node;
	SCOPED(buffer) text = { 0 };

	while (is_block(leaf->first) && !leaf->first->next)
		leaf = leaf->first;
	if (leaf->first)
		return NULL;
	pou_add_source(&text, leaf);
	return text_equal(buffer_string(&text), item->text) ? leaf : NULL;
}

/* Whether `stored` shows as `text`, to which a missing final newline has been added. */
static bool shows_as(const char *stored, const char *text)
{
	SCOPED(buffer) shown = { 0 };

	buffer_puts(&shown, stored);
	end_line(&shown);
	return text_equal(buffer_string(&shown), text);
}

/* With the line ends that XML gives, and a final one only if `old` had it or it would be missed. */
static void add_stored_form(struct buffer *out, const char *text, const char *old)
{
	for (; *text; text++)
		if (text[0] != '\r' || text[1] != '\n')
			buffer_putc(out, *text);
	if (text_ends_with(old, "\n"))
		end_line(out);
	else if (out->size > 1 && out->data[out->size - 1] == '\n' &&
		 out->data[out->size - 2] != '\n')
		buffer_resize(out, out->size - 1);
}

static int set_source(const struct logic_item *item, struct xml_log *log, const char *key,
		      const char *text, struct diag *why)
{
	struct xml_node *leaf = leaf_of(item);
	SCOPED(buffer) stored = { 0 };

	(void)key;
	if (!leaf)
		return pou_refuse(
			why, "the text is laid out with XHTML markup, which a write would lose");

	const char *old = text_or(xml_original_text(leaf), "");

	add_stored_form(&stored, text, old);
	xml_set_text(log, leaf, shows_as(old, text) ? old : buffer_string(&stored));
	return 0;
}

const struct logic_editor pou_source_editor = { .set = set_source };

struct xml_node *vendor_element(const struct xml_node *owner, const char *local)
{
	pou_each(data, pou_child(owner, "addData"), "data")
	{
		struct xml_node *element = pou_child(data, local);

		if (element)
			return element;
	}
	return NULL;
}

const char *diagram_text_in(struct arena *arena, const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	if (!node)
		return NULL;
	pou_add_source(&text, node);

	SCOPED_STRING trimmed = text_trimmed(buffer_string(&text));

	return *trimmed ? arena_string(arena, trimmed) : NULL;
}

const char *diagram_pin_expression(struct arena *arena, const struct xml_node *pin,
				   const char *side)
{
	return diagram_text_in(arena, pou_child(pou_child(pin, side), "expression"));
}

const char *diagram_box_statements(struct arena *arena, const struct xml_node *box)
{
	const struct xml_node *code = pou_child(box, "ST");

	if (!code)
		code = vendor_element(box, "STCode");
	return diagram_text_in(arena, code ? code : vendor_element(box, "ExecuteBlock"));
}
