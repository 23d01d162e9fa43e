/* A part of the plant: objects that hold others as frames, the rest as boxes, links as lines. */
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/plant.h"
#include "amlfs/report/graph.h"
#include "dot.h"

enum {
	LABEL_LIMIT = 36, /* bytes; longer lines on links would cover each other */
	CROWD = 60 /* levels of nesting are opened while there are no more objects than this */
};

/* The links between one pair of objects, which are drawn as one line. */
struct bundle {
	const struct xml_node *a, *b; /* the interfaces of the first */
	const struct xml_node *link, *from, *to;
	size_t count;
};

struct picture {
	struct dot dot;
	const struct xml_node *top;
	struct list bundles;
	struct map by_pair;
	struct map ends; /* the objects that a line ends on */
	struct map open; /* those that are drawn as frames */
};

static bool is_drawn(const struct xml_node *node)
{
	/* A document's picture is of its plant; a library is drawn when it is asked for. */
	return node->kind == CAEX_HIERARCHY || node->kind == CAEX_ELEMENT ||
	       caex_is_class(node->kind);
}

static struct xml_node *next_drawn(const struct xml_node *node, const struct xml_node *top)
{
	struct xml_node *next = xml_walk(node, top);

	while (next && !is_drawn(next))
		next = xml_walk_past(next, top);
	return next;
}

static void add_children(const struct xml_node *node, struct list *children)
{
	xml_each_child (child, node)
		if (is_drawn(child))
			list_add(children, child);
}

static bool is_only_child(const struct xml_node *node)
{
	xml_each_child (sibling, node->parent)
		if (sibling != node && is_drawn(sibling))
			return false;
	return true;
}

/* Frames around a single closed box say no more than a box for the outermost of them. */
static void close_wrappers(struct picture *picture, const struct xml_node *box)
{
	const struct xml_node *outer = box;

	while (outer != picture->top && is_only_child(outer))
		outer = outer->parent;
	if (outer == picture->top || outer->kind == CAEX_HIERARCHY)
		return;
	for (; box != outer; box = box->parent)
		map_remove_number(&picture->open, (uintptr_t)box->parent);
}

static void open_levels(struct picture *picture)
{
	SCOPED(list) objects = { 0 };
	/* However many they are, show what was asked for: a document's top elements too. */
	size_t forced = picture->top->kind == CAEX_FILE ? 2 : 1;

	list_add(&objects, picture->top);
	for (size_t level = 0, start = 0; start < objects.count; level++) {
		size_t end = objects.count;

		for (size_t i = start; i < end; i++)
			add_children(objects.items[i], &objects);
		/* A single box is no picture. */
		if (level >= forced && end > level + 1 && objects.count > CROWD) {
			for (; start < end; start++)
				if (next_drawn(objects.items[start], objects.items[start]))
					close_wrappers(picture, objects.items[start]);
			return;
		}
		for (; start < end; start++)
			if (next_drawn(objects.items[start], objects.items[start]))
				map_add_pointer(&picture->open, objects.items[start]);
	}
}

/* The object that stands for `object` in the picture: itself, or the closed box that it is in. */
static const struct xml_node *shown_as(const struct picture *picture, const struct xml_node *object)
{
	for (const struct xml_node *node = object; node; node = node->parent)
		if (map_get_pointer(&picture->open, node->parent))
			return node;
	return object;
}

static void add_link(struct picture *picture, const struct xml_node *link)
{
	const struct xml_node *a = reference_target(link, SLOT_A),
			      *b = reference_target(link, SLOT_B);
	const struct xml_node *from = shown_as(picture, plant_owner(a));
	const struct xml_node *to = shown_as(picture, plant_owner(b));

	if (!from || !to || (from == to && plant_owner(a) != plant_owner(b)))
		return;

	uintptr_t first = (uintptr_t)from, second = (uintptr_t)to;
	uint64_t key = first < second ? hash_mix(first, second) : hash_mix(second, first);
	struct bundle *bundle = map_get_number(&picture->by_pair, key);

	if (!bundle) {
		bundle = arena_alloc(&picture->dot.strings, sizeof(*bundle));
		*bundle = (struct bundle){ a, b, link, from, to, 0 };
		map_put_number(&picture->by_pair, key, bundle);
		list_add(&picture->bundles, bundle);
	}
	bundle->count++;
	map_add_pointer(&picture->ends, from);
	map_add_pointer(&picture->ends, to);
}

/* Links are found by their ends, since they may be kept anywhere. */
static void survey(struct picture *picture)
{
	SCOPED(references) links = { 0 };
	SCOPED(map) seen = { 0 };

	for (const struct xml_node *node = picture->top; node;
	     node = next_drawn(node, picture->top)) {
		caex_each (outer, node, CAEX_INTERFACE)
			xml_each_below (interface, outer)
				if (interface->kind == CAEX_INTERFACE)
					links_of(interface, &links);
	}
	for (size_t i = 0; i < links.count; i++)
		if (map_add_pointer(&seen, links.items[i].node))
			add_link(picture, links.items[i].node);
}

static size_t count_inside(const struct xml_node *top)
{
	size_t count = 0;

	for (const struct xml_node *node = top; (node = next_drawn(node, top));)
		count++;
	return count;
}

static void draw_box(struct picture *picture, const struct xml_node *node)
{
	const struct xml_node *master = caex_master(node), *class = inherit_base(node);
	size_t hidden = map_get_pointer(&picture->open, node) ? 0 : count_inside(node);
	SCOPED(buffer) label = { 0 };

	buffer_puts(&label, caex_name(node));
	if (master && !text_equal(caex_name(master), caex_name(node)))
		buffer_printf(&label, "\n= %s", caex_name(master));
	else if (class && !master)
		buffer_printf(&label, "\n(%s)", caex_name(class));
	if (hidden)
		buffer_printf(&label, "\n%zu inside", hidden);

	const char *style = hidden ? "shape=folder, style=filled" : "";

	dot_node(&picture->dot, node, buffer_string(&label),
		 master ? "style=\"rounded,dashed\"" : style);
}

static void draw_object(struct picture *picture, const struct xml_node *node)
{
	bool is_open = map_get_pointer(&picture->open, node), is_document = node->kind == CAEX_FILE;

	if (is_open && !is_document)
		dot_begin_frame(&picture->dot, caex_name(node));
	/* A line cannot end on a frame. */
	if (!is_document && (!is_open || map_get_pointer(&picture->ends, node)))
		draw_box(picture, node);
	if (!is_open)
		return;
	xml_each_child (child, node)
		if (is_drawn(child))
			draw_object(picture, child);
	if (!is_document)
		dot_end(&picture->dot);
}

static void add_holders(struct buffer *label, const struct xml_node *node)
{
	if (!node->parent || node->parent->kind == CAEX_FILE)
		return;
	add_holders(label, node->parent);
	buffer_printf(label, "%s/", caex_name(node->parent));
}

static void draw_if_outside(struct picture *picture, const struct xml_node *object)
{
	SCOPED(buffer) label = { 0 };

	if (dot_knows(&picture->dot, object))
		return;
	add_holders(&label, object);
	buffer_printf(&label, "\n%s", caex_name(object));
	dot_node(&picture->dot, object, label.data, DOT_OUTSIDE);
}

static bool faces(const struct xml_node *interface, const char *direction)
{
	return text_equal(inherit_value(interface, "Direction"), direction);
}

static void add_if_short(struct buffer *label, const char *line)
{
	if (strlen(line) <= LABEL_LIMIT)
		buffer_printf(label, "%s\n", line);
}

static void add_link_label(struct buffer *label, const struct bundle *bundle, bool is_reversed)
{
	SCOPED_STRING ends = xasprintf("%s – %s", caex_name(is_reversed ? bundle->b : bundle->a),
				       caex_name(is_reversed ? bundle->a : bundle->b));

	add_if_short(label, caex_name(bundle->link));
	add_if_short(label, ends);
}

static void draw_bundle(struct picture *picture, const struct bundle *bundle)
{
	bool is_exact =
		bundle->from == plant_owner(bundle->a) && bundle->to == plant_owner(bundle->b);
	bool is_forward = faces(bundle->a, "Out") && faces(bundle->b, "In");
	bool is_reversed = faces(bundle->a, "In") && faces(bundle->b, "Out");
	const char *style = is_forward || is_reversed ? "" : "dir=none";
	SCOPED(buffer) label = { 0 };

	if (bundle->count > 1)
		buffer_printf(&label, "%zu links", bundle->count);
	else if (is_exact)
		add_link_label(&label, bundle, is_reversed);
	draw_if_outside(picture, bundle->from);
	draw_if_outside(picture, bundle->to);
	dot_edge(&picture->dot, is_reversed ? bundle->to : bundle->from,
		 is_reversed ? bundle->from : bundle->to, buffer_string(&label),
		 bundle->count > 1 ? "dir=none, penwidth=1.8" : style);
}

void graph_plant(const struct xml_node *top, struct buffer *out)
{
	struct picture picture = { .dot = { .out = out }, .top = top };

	open_levels(&picture);
	survey(&picture);
	dot_begin(&picture.dot, "rankdir=LR, nodesep=0.2, ranksep=0.25, newrank=true");
	draw_object(&picture, top);
	list_each (const struct bundle, bundle, &picture.bundles)
		draw_bundle(&picture, bundle);
	dot_end(&picture.dot);
	dot_release(&picture.dot);
	list_release(&picture.bundles);
	map_release(&picture.by_pair);
	map_release(&picture.ends);
	map_release(&picture.open);
}
