/* Classes as their inheritance tree: each stands to the right of its base class. */
#include "amlfs/caex/inherit.h"
#include "amlfs/report/graph.h"
#include "dot.h"

struct picture {
	struct dot dot;
	const struct xml_node *top;
	struct map missing; /* the paths of base classes that are not at hand, each its own key */
};

static void draw_class(struct picture *picture, const struct xml_node *class)
{
	const struct xml_node *holder = class->parent;
	bool is_outside = !xml_contains(picture->top, class);
	SCOPED(buffer) label = { 0 };

	if (dot_knows(&picture->dot, class))
		return;
	while (is_outside && caex_is_class(holder->kind))
		holder = holder->parent;
	buffer_puts(&label, caex_name(class));
	/* Nesting is not inheritance, so it is told where the line does not show it. */
	if (holder != picture->top && holder != inherit_base(class))
		buffer_printf(&label, "\nin %s", caex_name(holder));
	dot_node(&picture->dot, class, buffer_string(&label), is_outside ? DOT_OUTSIDE : "");
}

static const void *draw_missing(struct picture *picture, const char *path)
{
	const char *key = map_get(&picture->missing, path);

	if (key)
		return key;

	char *copy = arena_string(&picture->dot.strings, path);
	SCOPED_STRING label = xasprintf("%s\n(not found)", path);

	map_put(&picture->missing, copy, copy);
	dot_node(&picture->dot, copy, label, DOT_OUTSIDE);
	return copy;
}

static void draw_descent(struct picture *picture, const struct xml_node *class)
{
	const struct xml_node *base = inherit_base(class);
	const char *path = reference_text(class, SLOT_CLASS);

	draw_class(picture, class);
	if (base)
		draw_class(picture, base);
	if (base || *path)
		dot_edge(&picture->dot, base ? base : draw_missing(picture, path), class, NULL,
			 "dir=back, arrowtail=empty, arrowsize=1, tailport=e, headport=w");
}

bool graph_library(const struct xml_node *top, struct buffer *out)
{
	struct picture picture = { .dot = { .out = out }, .top = top };

	dot_begin(&picture.dot, "rankdir=LR, nodesep=0.1, ranksep=0.6, pack=12");
	dot_set_nodes(&picture.dot, "height=0.3");
	xml_each_below (node, top)
		if (caex_is_class(node->kind))
			draw_descent(&picture, node);
	dot_end(&picture.dot);

	bool has_classes = picture.dot.names.count;

	dot_release(&picture.dot);
	map_release(&picture.missing);
	return has_classes;
}
