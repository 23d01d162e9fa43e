/* The order of a conversion's steps, and what they share. */
#include "amlfs/xml/write.h"
#include "convert_steps.h"

void convert_note(struct conversion *conversion, enum note_type type, const struct xml_node *node,
		  const char *format, ...)
{
	SCOPED(buffer) text = { 0 };
	va_list arguments;

	va_start(arguments, format);
	buffer_vprintf(&text, format, arguments);
	va_end(arguments);

	struct conversion_note *note = xmalloc(sizeof(*note) + text.size + 1);

	note->type = type;
	note->node = node;
	memcpy(note->text, buffer_string(&text), text.size + 1);
	list_add(&conversion->notes, note);
}

void conversion_release(struct conversion *conversion)
{
	list_release(&conversion->documents);
	list_free_items(&conversion->notes);
}

void convert_collect(const struct conversion *conversion, uint64_t kinds, struct list *nodes)
{
	list_each (const struct document, document, &conversion->documents) {
		const struct xml_node *root = document->xml->root;

		for (const struct xml_node *node = root; node;) {
			if (kinds & CAEX_BIT(node->kind))
				list_add(nodes, node);
			node = node->kind == CAEX_ATTRIBUTE_LIB ? xml_walk_past(node, root)
								: xml_walk(node, root);
		}
	}
}

bool convert_has_comment(const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	xml_write_element(node, &text);
	return strstr(text.data, "<!--") || strstr(text.data, "<?");
}

bool convert_drop_if_bare(struct xml_node *node, size_t attrs)
{
	if (node->first || node->flags & XML_MIXED ||
	    !text_is_blank(node->text, strlen(node->text)) || xml_count_attrs(node) > attrs ||
	    convert_has_comment(node))
		return false;
	edit_detach(node);
	return true;
}

void convert_move(struct xml_node *node, struct xml_node *parent)
{
	const struct xml_node *from = node->parent;

	edit_insert(node, parent);
	xml_fit_namespaces(edit_log(parent), node, from);
}

void convert_recast(struct xml_node *node, enum caex_kind kind)
{
	for (unsigned slot = 0; slot < reference_count(kind); slot++) {
		const char *text = reference_text(node, slot);

		edit_set_attr(node, reference_attr(node->kind, slot), NULL);
		edit_set_attr(node, reference_attr(kind, slot), text);
	}
	xml_rename(node, node->name->prefix, caex_rules[kind].tag, node->name->uri);
	node->kind = (uint8_t)kind;
}

void convert_content(struct conversion *conversion)
{
	SCOPED(references) captured = { 0 };
	bool is_down = conversion->version == CAEX_2;

	convert_capture(conversion, &captured);
	if (is_down)
		convert_types(conversion);
	convert_roles(conversion, &captured);
	if (is_down)
		convert_nesting(conversion);
	convert_asides(conversion);
	list_each (struct document, document, &conversion->documents)
		document->version = conversion->version;
	convert_paths(conversion);
	convert_references(conversion, &captured);
	list_each (const struct document, document, &conversion->documents)
		convert_namespace(document->xml->root, conversion->version);
}
