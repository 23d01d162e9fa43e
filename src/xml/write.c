/*
 * The structure of a written document. A "lead" is the line end and indentation
 * in front of an element, and a "gap" is what the source has between two tags.
 */
#include "encoding.h"
#include "writer.h"

/* Inside a subtree that has moved, lines that began with `from` begin with `to`. */
struct shift {
	struct span from; /* indentation only */
	struct span to;	  /* a lead; empty in a document on one line */
};

/* An element that is being written. */
struct frame {
	const struct xml_node *node;
	struct span lead;
	const struct shift *shift; /* NULL where the source's layout holds */
};

static void write_element(struct writer *writer, const struct frame *frame);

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

static struct span span_of(const struct buffer *text)
{
	return (struct span){ buffer_string(text), buffer_string(text) + text->size };
}

static bool span_equal(struct span a, struct span b)
{
	return span_size(a) == span_size(b) && memcmp(a.from, b.from, span_size(a)) == 0;
}

static void add_span(struct buffer *out, struct span span)
{
	buffer_add(out, span.from, span_size(span));
}

static void add_shifted(struct buffer *out, struct span text, const struct shift *shift)
{
	for (const char *at = text.from; at < text.to;) {
		if (!shift || (*at != '\r' && *at != '\n')) {
			buffer_putc(out, *at++);
			continue;
		}
		at += *at == '\r' && at[1] == '\n' ? 2 : 1;

		size_t indentation = strspn(at, " \t"), old = span_size(shift->from);

		if (!span_size(shift->to)) {
			at += indentation;
		} else if (at[indentation] == '\r' || at[indentation] == '\n') {
			buffer_add(out, shift->to.from, *shift->to.from == '\r' ? 2 : 1);
		} else {
			add_span(out, shift->to);
			at += indentation < old ? indentation : old;
		}
	}
}

static void write_gap(struct writer *writer, struct span gap, const struct frame *frame)
{
	if (frame->shift && !(frame->node->flags & XML_MIXED))
		add_shifted(&writer->made, gap, frame->shift);
	else
		writer_copy(writer, gap.from, gap.to);
}

static struct span without_trailing_space(struct span span)
{
	while (span.to > span.from && text_is_space(span.to[-1]))
		span.to--;
	return span;
}

/* The gap in front of original child number `index`; the last one runs to the end tag. */
static struct span original_gap(const struct xml_node *node, size_t index)
{
	const struct xml_origin *origin = source_origin(node);
	struct span gap =
		index == 0 || index == origin->count ? source_content(node) : (struct span){ 0 };

	if (index > 0)
		gap.from = source_element(origin->children[index - 1]).to;
	if (index < origin->count)
		gap.to = source_element(origin->children[index]).from;
	return gap;
}

/* A child that stands where the source has it. */
static void write_settled(struct writer *writer, const struct frame *parent,
			  const struct xml_node *child)
{
	struct frame frame = { child, source_lead(child), parent->shift };
	SCOPED(buffer) lead = { 0 };

	if (parent->node->flags & XML_MIXED)
		frame.shift = NULL;
	if (frame.shift) {
		add_shifted(&lead, frame.lead, frame.shift);
		frame.lead = span_of(&lead);
	}
	write_element(writer, &frame);
}

/* A child that is new, or has come from elsewhere. */
static void write_newcomer(struct writer *writer, const struct xml_node *child, struct span lead)
{
	struct frame frame = { child, lead, NULL };
	struct shift shift = { .to = lead };

	if (xml_is_parsed(child) && !span_equal(source_lead(child), lead)) {
		shift.from = source_lead(child);
		shift.from.from += strspn(shift.from.from, "\r\n");
		frame.shift = &shift;
	}
	add_span(&writer->made, lead);
	write_element(writer, &frame);
}

/* The lead for a newcomer: that of an original neighbour, else one level deeper than ours. */
static void add_child_lead(struct buffer *lead, const struct writer *writer,
			   const struct frame *frame, size_t cursor)
{
	const struct xml_origin *origin = source_origin(frame->node);

	if (origin && origin->count) {
		add_shifted(lead, source_lead(origin->children[cursor ? cursor - 1 : 0]),
			    frame->shift);
	} else if (span_size(frame->lead)) {
		add_span(lead, frame->lead);
		buffer_puts(lead, writer->doc->style.indent);
	}
}

/* The comments in front of children that have left stay behind. */
static void write_abandoned_gaps(struct writer *writer, const struct frame *frame, size_t from,
				 size_t to)
{
	for (size_t i = from; i < to; i++)
		write_gap(writer, without_trailing_space(original_gap(frame->node, i)), frame);
}

static void write_last_gap(struct writer *writer, const struct frame *frame, size_t cursor)
{
	const struct xml_origin *origin = source_origin(frame->node);

	if (origin && origin->count) {
		write_abandoned_gaps(writer, frame, cursor, origin->count);
		write_gap(writer, original_gap(frame->node, origin->count), frame);
	} else {
		add_span(&writer->made, frame->lead);
	}
}

/* The children of a new element, or of one that has been changed. */
static void write_changed_children(struct writer *writer, const struct frame *frame)
{
	const struct xml_origin *origin = source_origin(frame->node);
	size_t count = origin ? origin->count : 0, cursor = 0;

	if (origin && !count)
		write_gap(writer, without_trailing_space(source_content(frame->node)), frame);
	xml_each_child (child, frame->node) {
		bool is_next = cursor < count && origin->children[cursor] == child;
		size_t index = is_next || !count ? cursor : origin_index(origin, child);
		SCOPED(buffer) lead = { 0 };

		if (index < cursor || index >= count) {
			add_child_lead(&lead, writer, frame, cursor);
			write_newcomer(writer, child, span_of(&lead));
			continue;
		}
		write_abandoned_gaps(writer, frame, cursor, index);
		write_gap(writer, original_gap(frame->node, index), frame);
		write_settled(writer, frame, child);
		cursor = index + 1;
	}
	write_last_gap(writer, frame, cursor);
}

static void write_original_children(struct writer *writer, const struct frame *frame)
{
	struct span rest = source_content(frame->node);

	xml_each_child (child, frame->node) {
		if (!frame->shift && !(child->flags & XML_DIRTY))
			continue;
		write_gap(writer, (struct span){ rest.from, source_element(child).from }, frame);
		write_settled(writer, frame, child);
		rest.from = source_element(child).to;
	}
	write_gap(writer, rest, frame);
}

static bool had_children(const struct xml_node *node)
{
	return node->origin && source_origin(node)->count;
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
		struct span gap = original_gap(node, i);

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

static void write_element(struct writer *writer, const struct frame *frame)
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
		writer_copy(writer, source_content(node).to, whole.to);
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
