/*
 * The layout of child elements. A "lead" is the line end and indentation
 * in front of an element, and a "gap" is what the source has between two tags.
 */
#include "writer.h"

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

static bool is_line_end(char byte)
{
	return byte == '\r' || byte == '\n';
}

/* Shift the line that begins with the line end at `at`, and return what is left of it. */
static const char *add_shifted_lead(struct buffer *out, const char *at, const struct shift *shift)
{
	at += *at == '\r' && at[1] == '\n' ? 2 : 1;

	size_t indentation = strspn(at, " \t"), old = span_size(shift->from);

	if (!span_size(shift->to))
		return at + indentation;
	if (is_line_end(at[indentation])) {
		buffer_add(out, shift->to.from, strspn(shift->to.from, "\r\n"));
		return at;
	}
	add_span(out, shift->to);
	return at + (indentation < old ? indentation : old);
}

/* What is inside a comment is its author's, and is not shifted. */
static void add_shifted(struct buffer *out, struct span text, const struct shift *shift)
{
	for (const char *at = text.from; at < text.to;) {
		if (shift && is_line_end(*at)) {
			at = add_shifted_lead(out, at, shift);
			continue;
		}

		const char *end = *at == '<' ? source_skip_markup(at) : at + 1;

		add_span(out, (struct span){ at, end });
		at = end;
	}
}

static void write_gap(struct writer *writer, struct span gap, const struct frame *frame)
{
	if (frame->shift && !node_is_mixed(frame->node))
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

/* A child that stands where the source has it. */
static void write_settled(struct writer *writer, const struct frame *parent,
			  const struct xml_node *child)
{
	struct frame frame = { child, source_lead(child), parent->shift };
	SCOPED(buffer) lead = { 0 };

	if (node_is_mixed(parent->node))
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

	if (node_is_mixed(frame->node))
		return;
	if (origin && origin->count) {
		add_shifted(lead, source_lead(origin->children[cursor ? cursor - 1 : 0]),
			    frame->shift);
	} else if (span_size(frame->lead)) {
		add_span(lead, frame->lead);
		buffer_puts(lead, writer->doc->style.indent);
	}
}

/* How far the writing of a node's original gaps has come. */
struct cursor {
	size_t index;
	size_t done; /* bytes of that gap */
};

static struct span rest_of_gap(const struct xml_node *node, const struct cursor *cursor)
{
	struct span gap = origin_gap(node, cursor->index);

	gap.from += cursor->done;
	return gap;
}

/* The comments and text in front of a child that has left stay behind. */
static void write_abandoned_gap(struct writer *writer, const struct frame *frame, struct span gap)
{
	if (!node_is_mixed(frame->node)) {
		write_gap(writer, without_trailing_space(gap), frame);
		return;
	}

	/* With the text that now follows it, a last "]" could make the forbidden "]]>". */
	bool bracket = gap.to[-1] == ']';

	writer_copy(writer, gap.from, gap.to - bracket);
	buffer_puts(&writer->made, bracket ? "&#93;" : "");
}

/* Write the gaps up to and including number `last`. */
static void write_gaps(struct writer *writer, const struct frame *frame, struct cursor *cursor,
		       size_t last)
{
	for (; cursor->index < last; *cursor = (struct cursor){ cursor->index + 1, 0 })
		write_abandoned_gap(writer, frame, rest_of_gap(frame->node, cursor));
	write_gap(writer, rest_of_gap(frame->node, cursor), frame);
	*cursor = (struct cursor){ last + 1, 0 };
}

/* A comment that ends a tag's line is about that tag, so a newcomer goes after it. */
static void finish_line(struct writer *writer, const struct frame *frame, struct cursor *cursor)
{
	struct span gap = rest_of_gap(frame->node, cursor);
	const char *at = gap.from + strspn(gap.from, " \t");

	while (at < gap.to && *at == '<') {
		at = source_skip_markup(at);
		at += strspn(at, " \t");
	}
	if (at < gap.to && is_line_end(*at)) {
		writer_copy(writer, gap.from, at);
		cursor->done += (size_t)(at - gap.from);
	}
}

/* What an element held before it was given children stays in front of them. */
static void write_leading_text(struct writer *writer, const struct frame *frame)
{
	const struct xml_node *node = frame->node;
	bool was_leaf = node->origin && !had_children(node);
	bool is_blank = text_is_blank(node->text, strlen(node->text));

	if (was_leaf && text_equal(source_origin(node)->text, node->text))
		write_gap(writer,
			  is_blank ? without_trailing_space(source_content(node))
				   : source_content(node),
			  frame);
	else if (was_leaf || !is_blank)
		writer_new_text(writer, node);
}

void write_changed_children(struct writer *writer, const struct frame *frame)
{
	const struct xml_node *node = frame->node;
	size_t *positions = origin_positions(node), at = 0;
	struct cursor cursor = { 0 };

	write_leading_text(writer, frame);
	xml_each_child (child, node) {
		size_t position = positions[at++];
		SCOPED(buffer) lead = { 0 };

		if (position != NEWCOMER) {
			write_gaps(writer, frame, &cursor, position);
			write_settled(writer, frame, child);
			continue;
		}
		if (had_children(node) && !node_is_mixed(node))
			finish_line(writer, frame, &cursor);
		add_child_lead(&lead, writer, frame, cursor.index);
		write_newcomer(writer, child, span_of(&lead));
	}
	if (had_children(node))
		write_gaps(writer, frame, &cursor, source_origin(node)->count);
	else if (!node_is_mixed(node))
		add_span(&writer->made, frame->lead);
	free(positions);
}

void write_original_children(struct writer *writer, const struct frame *frame)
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
