/* The text between child elements, which is read from the source when it is asked for. */
#include "source.h"

bool node_is_mixed(const struct xml_node *node)
{
	return node->flags & XML_MIXED ||
	       (node->first && !text_is_blank(node->text, strlen(node->text)));
}

/* Decode the reference at `at`, which the parser has vouched for, and return its end. */
static const char *add_reference(struct buffer *out, const char *at)
{
	static const char *const names[] = { "&lt;", "&gt;", "&amp;", "&quot;", "&apos;" };

	if (at[1] == '#') {
		bool hex = at[2] == 'x';

		utf8_add(out, (uint32_t)strtoul(at + 2 + hex, NULL, hex ? 16 : 10));
	}
	for (size_t i = 0; i < COUNT_OF(names); i++)
		if (text_starts_with(at, names[i]))
			buffer_putc(out, "<>&\"'"[i]);
	return strchr(at, ';') + 1;
}

static void add_literal(struct buffer *out, const char *at, const char *end)
{
	for (; at < end; at++) {
		if (*at != '\r')
			buffer_putc(out, *at);
		else if (at[1] != '\n')
			buffer_putc(out, '\n');
	}
}

static void add_character_data(struct buffer *out, const char *at)
{
	for (;;) {
		const char *end = at + strcspn(at, "<&");

		add_literal(out, at, end);
		if (*end == '&') {
			at = add_reference(out, end);
			continue;
		}
		if (end[1] != '!' && end[1] != '?')
			return;
		at = source_skip_markup(end);
		if (text_starts_with(end, "<![CDATA["))
			add_literal(out, end + strlen("<![CDATA["), at - strlen("]]>"));
	}
}

/* As the writer has it: text stays in front of the next child that has kept its place. */
static void add_gaps_before(struct buffer *out, const struct xml_node *node,
			    const struct xml_node *child)
{
	size_t *positions = origin_positions(node);
	size_t first = 0, at = 0;

	for (const struct xml_node *other = node->first; other != child; other = other->next, at++)
		if (positions[at] != NEWCOMER)
			first = positions[at] + 1;

	size_t last = child ? positions[at] : source_origin(node)->count;

	for (size_t i = first; last != NEWCOMER && i <= last; i++)
		add_character_data(out, origin_gap(node, i).from);
	free(positions);
}

void xml_add_text_before(struct buffer *out, const struct xml_node *node,
			 const struct xml_node *child)
{
	const struct xml_node *previous = child ? xml_previous(child) : xml_last(node);

	if (!previous && (!child || !text_is_blank(node->text, strlen(node->text))))
		buffer_puts(out, node->text);
	if (!xml_is_parsed(node) || (!node->first && (*node->text || !(node->flags & XML_MIXED))))
		return;
	if (!node->origin)
		add_character_data(out, previous ? source_element(previous).to
						 : source_content(node).from);
	else if (source_origin(node)->count)
		add_gaps_before(out, node, child);
}

bool xml_has_own_text(const struct xml_node *node)
{
	return node->flags & XML_MIXED ||
	       (*node->text && !text_is_blank(node->text, strlen(node->text)));
}

void xml_add_own_text(struct buffer *out, const struct xml_node *node)
{
	size_t start = out->size;

	for (const struct xml_node *child = node->first; xml_has_own_text(node);
	     child = child->next) {
		SCOPED(buffer) stretch = { 0 };

		xml_add_text_before(&stretch, node, child);

		SCOPED_STRING text = text_trimmed(buffer_string(&stretch));

		buffer_printf(out, "%s%s", *text && out->size > start ? " " : "", text);
		if (!child)
			break;
	}
}

void xml_add_all_text(struct buffer *out, const struct xml_node *node)
{
	xml_each_child (child, node) {
		xml_add_text_before(out, node, child);
		xml_add_all_text(out, child);
	}
	xml_add_text_before(out, node, NULL);
}
