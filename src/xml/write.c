/* Elements and whole documents, copied from the source wherever they equal it. */
#include "amlfs/xml/encoding.h"
#include "writer.h"

static void flush(struct writer *writer)
{
	rope_add(writer->out, writer->made.data, writer->made.size);
	writer->made.size = 0;
}

void writer_copy(struct writer *writer, const char *from, const char *to)
{
	flush(writer);
	rope_borrow(writer->out, from, (size_t)(to - from));
}

static bool has_original_content(const struct xml_node *node)
{
	if (!node->origin)
		return xml_is_parsed(node);
	return !node->first && !had_children(node) &&
	       text_equal(source_origin(node)->text, node->text);
}

/* Whether a changed or new element has nothing left in it, not even a comment. */
static bool has_become_empty(const struct xml_node *node)
{
	if (node->first || *node->text)
		return false;
	for (size_t i = 0; node->origin && i <= source_origin(node)->count; i++) {
		struct span gap = origin_gap(node, i);

		if (had_children(node) ? !text_is_blank(gap.from, span_size(gap))
				       : memchr(gap.from, '<', span_size(gap)) != NULL)
			return false;
	}
	return true;
}

/* Some exporters write <Value></Value>, and a value emptied again should come out the same. */
static bool spells_out_empty(const struct xml_node *node)
{
	struct xml_name *name = node->name;

	if (*node->attrs || had_children(node))
		return false;
	if (name->empty_form == XML_FORM_UNKNOWN) {
		SCOPED_STRING pair = xasprintf("<%s></%s>", name->qualified, name->qualified);

		name->empty_form = strstr(name->source->bytes, pair) ? XML_FORM_PAIR : XML_FORM_TAG;
	}
	return name->empty_form == XML_FORM_PAIR;
}

static void write_content(struct writer *writer, const struct frame *frame)
{
	const struct xml_node *node = frame->node;

	if (has_original_content(node) && node->first)
		write_original_children(writer, frame);
	else if (has_original_content(node))
		writer_copy(writer, source_content(node).from, source_content(node).to);
	else if (node->first || (had_children(node) && !*node->text))
		write_changed_children(writer, frame);
	else
		writer_new_text(writer, node);
}

void write_element(struct writer *writer, const struct frame *frame)
{
	const struct xml_node *node = frame->node;
	struct span whole = source_element(node);
	bool parsed = xml_is_parsed(node), original = has_original_content(node);

	if (parsed && !(node->flags & XML_DIRTY) && !(frame->shift && node->first)) {
		writer_copy(writer, whole.from, whole.to);
		return;
	}

	const char *tag_rest = writer_open_tag(writer, node);

	if (original && source_is_empty_tag(node)) {
		writer_copy(writer, tag_rest, whole.to);
	} else if (!original && has_become_empty(node) && !spells_out_empty(node)) {
		buffer_puts(&writer->made, writer->doc->style.empty_end);
	} else if (parsed && !source_is_empty_tag(node)) {
		writer_copy(writer, tag_rest, source_content(node).from);
		write_content(writer, frame);
		writer_copy(writer, writer_tag_name(writer, node, source_content(node).to),
			    whole.to);
	} else {
		buffer_putc(&writer->made, '>');
		write_content(writer, frame);
		buffer_printf(&writer->made, "</%s>", node->name->qualified);
	}
}

static void write_top(const struct xml_node *node, struct rope *out)
{
	struct writer writer = { .doc = xml_owner(node), .out = out };
	const char *newline = writer.doc->style.newline;
	struct frame frame = { node, { newline, newline + strlen(newline) }, NULL };

	if (xml_is_parsed(node) && span_size(source_lead(node)) && *newline)
		frame.lead = source_lead(node);
	write_element(&writer, &frame);
	flush(&writer);
	buffer_release(&writer.made);
}

void xml_write_element(const struct xml_node *node, struct buffer *out)
{
	SCOPED(rope) text = { 0 };

	write_top(node, &text);
	rope_flatten(&text, out);
}

static void write_utf8(const struct xml_doc *doc, struct rope *out)
{
	size_t size;
	const char *source = xml_doc_source(doc, &size);

	rope_borrow(out, source, doc->root->start);
	write_top(doc->root, out);
	rope_borrow(out, source + doc->root->end, size - doc->root->end);
}

void xml_write(const struct xml_doc *doc, struct rope *out)
{
	SCOPED(rope) pieces = { 0 };
	SCOPED(buffer) text = { 0 };
	SCOPED(buffer) encoded = { 0 };

	if (!doc->encoding) {
		write_utf8(doc, out);
		return;
	}
	write_utf8(doc, &pieces);
	rope_flatten(&pieces, &text);
	encoding_encode(doc->encoding, text.data, text.size, &encoded);
	rope_add(out, encoded.data, encoded.size);
}
