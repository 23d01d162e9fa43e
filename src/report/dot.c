#include "dot.h"

enum {
	LINE_LIMIT = 100, /* bytes; a longer line would crowd out the picture */
};

static void add_line(struct buffer *out, const char *text, size_t length)
{
	SCOPED_STRING line = xstrndup(text, length);
	SCOPED(buffer) printable = { 0 };
	size_t kept = utf8_prefix(line, LINE_LIMIT);

	line[kept] = '\0';
	for (char *at = line; (at = strpbrk(at, "\t\r"));)
		*at = ' ';
	text_add_printable(&printable, line);
	for (const char *at = buffer_string(&printable); *at; at++) {
		if (*at == '"' || *at == '\\')
			buffer_putc(out, '\\');
		buffer_putc(out, *at);
		/* Graphviz reads entities even in a plain string. */
		if (*at == '&')
			buffer_puts(out, "amp;");
	}
	if (kept < length)
		buffer_puts(out, "…");
}

static void add_label(struct buffer *out, const char *text, bool flush_left)
{
	buffer_puts(out, "label=\"");
	for (size_t count = 1; *text; count++) {
		if (count > DOT_LINE_COUNT_LIMIT)
			text = "…";

		size_t length = strcspn(text, "\n");

		add_line(out, text, length);
		text += length + (text[length] != '\0');
		if (flush_left || *text)
			buffer_puts(out, flush_left ? "\\l" : "\\n");
	}
	buffer_putc(out, '"');
}

static void indent(const struct dot *dot)
{
	for (unsigned i = 0; i < dot->depth; i++)
		buffer_putc(dot->out, '\t');
}

static const char *name_of(struct dot *dot, const void *key)
{
	const char *name = map_get_pointer(&dot->names, key);

	if (!name) {
		name = arena_printf(&dot->strings, "n%zu", dot->names.count + 1);
		map_put_pointer(&dot->names, key, name);
	}
	return name;
}

static void end_statement(const struct dot *dot, const char *label, bool flush_left,
			  const char *style)
{
	buffer_puts(dot->out, " [");
	add_label(dot->out, text_or(label, ""), flush_left);
	buffer_printf(dot->out, "%s%s];\n", *style ? ", " : "", style);
}

void dot_begin(struct dot *dot, const char *style)
{
	buffer_printf(
		dot->out,
		"digraph {\n"
		"\tgraph [fontname=Helvetica, fontsize=12, labeljust=l, pad=0.2, %s];\n"
		"\tnode [fontname=Helvetica, fontsize=11, shape=box, style=\"rounded,filled\", "
		"color=\"#4a6785\", fillcolor=\"#e3edf7\"];\n"
		"\tedge [fontname=Helvetica, fontsize=9, color=\"#4a5560\", arrowsize=0.7];\n",
		style);
	dot->depth = 1;
}

void dot_set_nodes(struct dot *dot, const char *style)
{
	indent(dot);
	buffer_printf(dot->out, "node [%s];\n", style);
}

void dot_begin_frame(struct dot *dot, const char *label)
{
	indent(dot);
	buffer_printf(dot->out, "subgraph cluster%u {\n", ++dot->frame_count);
	dot->depth++;
	indent(dot);
	buffer_puts(dot->out, "graph");
	end_statement(
		dot, label, false,
		dot->depth % 2
			? "style=\"rounded,filled\", color=\"#aab4be\", fillcolor=white"
			: "style=\"rounded,filled\", color=\"#aab4be\", fillcolor=\"#f5f7f9\"");
}

void dot_end(struct dot *dot)
{
	dot->depth--;
	indent(dot);
	buffer_puts(dot->out, "}\n");
}

void dot_release(struct dot *dot)
{
	map_release(&dot->names);
	arena_release(&dot->strings);
}

void dot_node(struct dot *dot, const void *key, const char *label, const char *style)
{
	indent(dot);
	buffer_puts(dot->out, name_of(dot, key));
	end_statement(dot, label, false, style);
}

void dot_note(struct dot *dot, const void *key, const char *text)
{
	indent(dot);
	buffer_puts(dot->out, name_of(dot, key));
	end_statement(dot, text, true,
		      "shape=note, style=filled, fillcolor=\"#fffdf2\", fontsize=10");
}

void dot_edge(struct dot *dot, const void *from, const void *to, const char *label,
	      const char *style)
{
	indent(dot);
	buffer_printf(dot->out, "%s -> ", name_of(dot, from));
	buffer_puts(dot->out, name_of(dot, to));
	end_statement(dot, label, false, style);
}

bool dot_knows(const struct dot *dot, const void *key)
{
	return map_get_pointer(&dot->names, key);
}
