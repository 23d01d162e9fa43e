/* Elements that are parsed into a document after it was read. */
#include <libxml/tree.h>

#include "amlfs/base/map.h"
#include "amlfs/xml/write.h"
#include "source.h"

/* Let the writer lay out a fragment like new XML, except where its text would change. */
static void forget_layout(struct xml_doc *doc, struct xml_node *top)
{
	struct xml_node *node = top;

	while (node) {
		if (node->flags & XML_MIXED) {
			node = xml_walk_past(node, top);
			continue;
		}
		node->name = doc_name_for_copy(doc, node);
		node->start = node->end = 0;
		node = xml_walk(node, top);
	}
}

static int check_names(const struct xml_doc *doc, const struct xml_node *top, struct diag *why)
{
	xml_each_below (node, top) {
		bool fits = xml_can_encode(doc, node->name->qualified);

		xml_each_attr (name, node->attrs)
			fits = fits && xml_can_encode(doc, name);
		if (!fits)
			return diag_fail(why, EINVAL, "a name in <%s> cannot be written in %s",
					 node->name->qualified, doc->encoding);
	}
	return 0;
}

static int parse_wrapped(struct xml_doc *doc, struct buffer *wrapped, const char *label,
			 struct xml_node **node, struct diag *why)
{
	struct xml_node *wrapper;

	if (source_parse(source_new(doc, wrapped), label, &wrapper, why))
		return diag_prefix(why, "not well-formed XML: ");
	if (!wrapper->first || wrapper->first->next || wrapper->flags & XML_MIXED)
		return diag_fail(why, EINVAL, "not one XML element");
	*node = wrapper->first;
	(*node)->parent = (*node)->prev = NULL;
	return 0;
}

/* Without a `label`, an undeclared prefix is an error too. */
static int parse_element(struct xml_doc *doc, const char *text, const char *uri, const char *label,
			 struct xml_node **node, struct diag *why)
{
	SCOPED(buffer) wrapped = { 0 };

	buffer_puts(&wrapped, "<fragment xmlns=\"");
	xml_escape(&wrapped, uri, '"', "\n");
	buffer_printf(&wrapped, "\">%s</fragment>", text);
	return parse_wrapped(doc, &wrapped, label, node, why);
}

/* Mixed content lives in its source only, so its copy gets a source of its own. */
struct xml_node *fragment_copy(struct xml_doc *doc, const struct xml_node *node)
{
	const char *uri = *node->name->prefix ? "" : node->name->uri;
	SCOPED(buffer) line = { 0 };
	struct xml_node *copy = NULL;
	struct diag why;

	xml_write_line(&line, node, uri);
	parse_element(doc, line.data, uri, "copy", &copy, &why);
	if (copy)
		forget_layout(doc, copy);
	return copy;
}

int xml_parse_fragment(struct xml_doc *doc, const char *text, const char *uri,
		       struct xml_node **node, struct diag *why)
{
	int err = parse_element(doc, text, uri, NULL, node, why);

	if (err)
		return err;
	forget_layout(doc, *node);
	return check_names(doc, *node, why);
}

void xml_write_portable(const struct xml_node *node, struct buffer *out)
{
	SCOPED(map) declared = { 0 };

	buffer_puts(out, "<in");
	for (const struct xml_node *outer = node->parent; outer; outer = outer->parent) {
		xml_each_attr (name, outer->attrs) {
			if (!xml_attr_is_declaration(name) || map_get(&declared, name))
				continue;
			map_put(&declared, name, name);
			buffer_printf(out, " %s=\"", name);
			xml_escape(out, xml_attr_value(name), '"', "\n");
			buffer_putc(out, '"');
		}
	}
	buffer_putc(out, '>');
	if (xml_is_parsed(node) && *xml_owner(node)->style.newline)
		buffer_add(out, source_lead(node).from, span_size(source_lead(node)));
	else
		buffer_puts(out, xml_owner(node)->style.newline);
	xml_write_element(node, out);
	buffer_puts(out, "</in>");
}

int xml_parse_portable(struct xml_doc *doc, const char *text, struct xml_node **node,
		       struct diag *why)
{
	SCOPED(buffer) wrapped = { 0 };

	buffer_puts(&wrapped, text);
	return parse_wrapped(doc, &wrapped, "record", node, why) ? -why->code
								 : check_names(doc, *node, why);
}

bool xml_is_name(const char *text)
{
	return xmlValidateName((const xmlChar *)text, 0) == 0;
}
