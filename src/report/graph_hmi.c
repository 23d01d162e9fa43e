/*
 * The HMI pages of an MTP, one below the other. All coordinates are absolute on their page, and Y
 * grows downwards. One pixel becomes one point, and the layout "nop2" has Graphviz move nothing.
 */
#include <math.h>

#include "amlfs/caex/inherit.h"
#include "amlfs/caex/mtp.h"
#include "amlfs/report/graph.h"
#include "dot.h"

enum {
	POINTS_PER_INCH = 72,
	FARTHEST = 100000, /* a larger coordinate is a mistake, and would hide all the rest */
	MARGIN = 20,
	NOTE_LINE_HEIGHT = 12,
};

struct point {
	double x, y;
};

struct picture {
	struct dot dot;
	double page_top;	  /* how far below the first page this one starts */
	struct point least, most; /* the corners of what this page covers */
	struct list unplaced;
};

/* Step past a coordinate and the blanks after it. */
static bool take_number(const char **text, double *number)
{
	char *end;

	*number = strtod(*text, &end);
	if (end == *text || !isfinite(*number) || fabs(*number) > FARTHEST)
		return false;
	*text = end + strspn(end, " \t\r\n");
	return true;
}

static bool read_number(const struct xml_node *node, const char *name, double *number)
{
	SCOPED_STRING text = text_trimmed(text_or(inherit_value(node, name), ""));
	char *comma = strchr(text, ',');
	const char *rest = text;

	if (comma)
		*comma = '.';
	return take_number(&rest, number) && (!*rest || text_equal(rest, "px"));
}

static bool read_position(const struct xml_node *node, struct point *at)
{
	return read_number(node, "X", &at->x) && read_number(node, "Y", &at->y);
}

static bool read_size(const struct xml_node *node, struct point *size)
{
	return read_number(node, "Width", &size->x) && read_number(node, "Height", &size->y) &&
	       size->x > 0 && size->y > 0;
}

/* Append the points (struct point) of "x1,y1;x2,y2;...". False unless it is a whole line. */
static bool read_path(const struct xml_node *node, struct arena *arena, struct list *points)
{
	const char *text = text_or(inherit_value(node, "Edgepath"), "");

	while (*text) {
		struct point *point = arena_alloc(arena, sizeof(*point));

		if (!take_number(&text, &point->x) || *text++ != ',' ||
		    !take_number(&text, &point->y))
			return false;
		list_add(points, point);
		text += strspn(text, "; \t\r\n");
	}
	return points->count > 1;
}

static bool is_connection(const struct xml_node *node)
{
	return inherit_member(node, CAEX_ATTRIBUTE, "Edgepath");
}

static bool is_page(const struct xml_node *node)
{
	struct point at;

	if (node->kind != CAEX_ELEMENT)
		return false;
	caex_each (child, node, CAEX_ELEMENT)
		if (inherit_value(child, "Edgepath") ||
		    (mtp_is_symbol(child) && read_position(child, &at)))
			return true;
	return false;
}

/* Append the pages. False if `node` holds more than pages and empty elements. */
static bool find_pages(const struct xml_node *node, struct list *pages)
{
	size_t before = pages->count;
	bool is_empty = true;

	if (is_page(node)) {
		list_add(pages, node);
		return true;
	}
	xml_each_child (child, node) {
		if (child->kind != CAEX_HIERARCHY && child->kind != CAEX_ELEMENT)
			continue;
		is_empty = false;
		if (!find_pages(child, pages))
			return false;
	}
	return is_empty || pages->count > before;
}

static void cover(struct picture *picture, struct point at)
{
	picture->least =
		(struct point){ fmin(picture->least.x, at.x), fmin(picture->least.y, at.y) };
	picture->most = (struct point){ fmax(picture->most.x, at.x), fmax(picture->most.y, at.y) };
}

static void add_point(const struct picture *picture, struct buffer *out, struct point at)
{
	buffer_printf(out, "%.1f,%.1f", at.x, 0 - picture->page_top - at.y);
}

/* `at` is the upper left corner. */
static void place(struct picture *picture, const void *key, const char *label, struct point at,
		  struct point size, const char *look)
{
	SCOPED(buffer) style = { 0 };

	buffer_puts(&style, "pos=\"");
	add_point(picture, &style, (struct point){ at.x + size.x / 2, at.y + size.y / 2 });
	buffer_printf(&style, "\", width=%.4f, height=%.4f, %s", size.x / POINTS_PER_INCH,
		      size.y / POINTS_PER_INCH, look);
	dot_node(&picture->dot, key, label, style.data);
}

static void place_dot(struct picture *picture, const void *key, struct point at, double diameter,
		      const char *look)
{
	place(picture, key, NULL, (struct point){ at.x - diameter / 2, at.y - diameter / 2 },
	      (struct point){ diameter, diameter }, look);
}

static void place_caption(struct picture *picture, const char *text, struct point centre)
{
	place(picture, arena_alloc(&picture->dot.strings, 1), text, centre, (struct point){ 0, 0 },
	      "shape=plain, style=solid, fixedsize=false");
}

static const char *line_style(const struct xml_node *connection)
{
	const char *class = reference_text(connection, SLOT_CLASS);

	if (strstr(class, "MeasurementLine"))
		return "style=dashed";
	return strstr(class, "FunctionLine") ? "style=dotted" : "penwidth=2";
}

static bool draw_connection(struct picture *picture, const struct xml_node *node)
{
	SCOPED(list) points = { 0 };
	SCOPED(buffer) style = { 0 };

	if (!read_path(node, &picture->dot.strings, &points))
		return false;

	const struct point *first = points.items[0], *last = points.items[points.count - 1];

	buffer_printf(&style, "dir=none, %s, pos=\"", line_style(node));
	list_each (const struct point, point, &points) {
		/* A Bézier curve is straight if its control points lie on its ends. */
		for (int i = point == first || point == last ? 2 : 3; i > 0; i--) {
			add_point(picture, &style, *point);
			buffer_putc(&style, point == last && i == 1 ? '"' : ' ');
		}
		cover(picture, *point);
	}
	place_dot(picture, first, *first, 1, "shape=point, style=invis");
	place_dot(picture, last, *last, 1, "shape=point, style=invis");
	dot_edge(&picture->dot, first, last, NULL, style.data);
	return true;
}

/* A port is a dot on its owner. A source, sink or junction is a larger one, with its name. */
static bool draw_object(struct picture *picture, const struct xml_node *node, bool is_port)
{
	struct point at, size;

	/* Editors leave a port at 0,0 when they do not place it. */
	if (!read_position(node, &at) || (is_port && at.x == 0 && at.y == 0))
		return false;
	cover(picture, at);
	if (read_size(node, &size)) {
		cover(picture, (struct point){ at.x + size.x, at.y + size.y });
		place(picture, node, caex_name(node), at, size, "fillcolor=\"#cfe0f2b0\"");
		return true;
	}
	place_dot(picture, node, at, is_port ? 4 : 9, "shape=point, fillcolor=\"#4a6785\"");
	if (!is_port)
		place_caption(picture, caex_name(node), (struct point){ at.x, at.y - 12 });
	return true;
}

static void draw_children(struct picture *picture, const struct xml_node *holder, bool are_ports)
{
	caex_each (node, holder, CAEX_ELEMENT) {
		bool is_line = is_connection(node), is_symbol = mtp_is_symbol(node);
		bool is_port = are_ports && !is_symbol && !is_line;
		bool is_group = !is_line && is_page(node);
		bool is_placed = is_line ? draw_connection(picture, node)
					 : draw_object(picture, node, is_port);

		if (!is_placed && !is_port && !is_group)
			list_add(&picture->unplaced, node);
		draw_children(picture, node, !is_group);
	}
}

/* Returns the height that it takes, below the page. */
static double list_unplaced(struct picture *picture)
{
	SCOPED(buffer) text = { 0 };

	if (!picture->unplaced.count)
		return 0;
	buffer_puts(&text, "No position:");
	list_each (const struct xml_node, node, &picture->unplaced)
		buffer_printf(&text, "\n%s", caex_name(node));

	double height = NOTE_LINE_HEIGHT *
			(fmin((double)picture->unplaced.count, DOT_LINE_COUNT_LIMIT) + 2);

	place(picture, arena_alloc(&picture->dot.strings, 1), text.data,
	      (struct point){ picture->least.x, picture->most.y + 2 * MARGIN },
	      (struct point){ 200, height },
	      "shape=note, style=filled, fillcolor=\"#fffdf2\", fixedsize=false");
	picture->unplaced.count = 0;
	return height + MARGIN;
}

static void draw_page(struct picture *picture, const struct xml_node *page)
{
	struct point size;

	picture->least = picture->most = (struct point){ 0, 0 };
	if (read_size(page, &size))
		cover(picture, size);
	draw_children(picture, page, false);

	/* The frame leaves room for the name, and grows with what lies off the page. */
	struct point corner = { picture->least.x - MARGIN, picture->least.y - MARGIN };

	size = (struct point){ picture->most.x + MARGIN - corner.x,
			       picture->most.y + MARGIN - corner.y };
	place(picture, page, caex_name(page), corner, size,
	      "style=solid, color=\"#aab4be\", labelloc=t, fontsize=12, fixedsize=true");
	picture->page_top += size.y + list_unplaced(picture) + MARGIN;
}

bool graph_hmi(const struct xml_node *top, struct buffer *out)
{
	SCOPED(list) pages = { 0 };
	struct picture picture = { .dot = { .out = out } };

	if (!find_pages(top, &pages) || !pages.count)
		return false;
	dot_begin(&picture.dot, "layout=nop2, outputorder=edgesfirst");
	dot_set_nodes(&picture.dot, "fixedsize=shape, fontsize=10");
	list_each (const struct xml_node, page, &pages)
		draw_page(&picture, page);
	dot_end(&picture.dot);
	dot_release(&picture.dot);
	list_release(&picture.unplaced);
	return true;
}
