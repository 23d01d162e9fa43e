#include "sfc_layout.h"

#include "amlfs/formats/spelling.h"

enum {
	GAP = 40,    /* between an element and the next */
	MARGIN = 10, /* that stays clear around an element */
	ROW = 30,    /* the height of a step, and of an action */
	LETTER = 10,
	CAPTION = 100, /* room for the condition or the name beside a transition or a jump */
	ACTIONS_WIDTH = 160
};

struct spot {
	double x, y;
};

struct box {
	double x, y, width, height;
};

static double larger(double a, double b)
{
	return a > b ? a : b;
}

static double number_of(const struct xml_node *node, const char *name)
{
	return strtod(text_or(xml_attr(node, name), "0"), NULL);
}

static void set_number(const struct sfc_chart *chart, struct xml_node *node, const char *name,
		       double number)
{
	SCOPED_STRING text = xasprintf("%.0f", number);

	if (!xml_attr(node, name) || number_of(node, name) != number)
		xml_set_attr(chart->log, node, name, text);
}

static struct spot spot_of(const struct xml_node *node)
{
	return (struct spot){ number_of(node, "x"), number_of(node, "y") };
}

static void set_spot(const struct sfc_chart *chart, struct xml_node *node, struct spot spot)
{
	set_number(chart, node, "x", spot.x);
	set_number(chart, node, "y", spot.y);
}

static const char *position_name(const struct sfc_chart *chart)
{
	return chart->is_iec ? "relPosition" : "position";
}

static struct spot usual_size(const struct xml_node *element)
{
	size_t letters = strlen(text_or(xml_attr(element, "name"), ""));

	switch (sfc_kind_of(element)) {
	case SFC_STEP:
		return (struct spot){ larger(80, (double)(letters + 2) * LETTER), ROW };
	case SFC_JUMP:
		return (struct spot){ 12, 13 };
	case SFC_TRANSITION:
		return (struct spot){ 20, 2 };
	case SFC_CHOICE:
	case SFC_MERGE:
		return (struct spot){ 1, 1 };
	case SFC_FORK:
	case SFC_JOIN:
		return (struct spot){ 1, 3 };
	default:
		return (struct spot){ ACTIONS_WIDTH, ROW };
	}
}

static struct box box_of(const struct sfc_chart *chart, const struct xml_node *element)
{
	struct spot at = spot_of(pou_child(element, position_name(chart)));
	struct spot size = chart->is_iec ? spot_of(xml_child(element, "Size"))
					 : (struct spot){ number_of(element, "width"),
							  number_of(element, "height") };

	if (size.x <= 0 && size.y <= 0)
		size = usual_size(element);
	return (struct box){ at.x, at.y, size.x, size.y };
}

static void set_box(const struct sfc_chart *chart, struct xml_node *element, struct box box)
{
	set_spot(chart, sfc_child(chart, element, position_name(chart)),
		 (struct spot){ box.x, box.y });
	if (chart->is_iec) {
		set_spot(chart, sfc_child(chart, element, "size"),
			 (struct spot){ box.width, box.height });
	} else {
		set_number(chart, element, "height", box.height);
		set_number(chart, element, "width", box.width);
	}
}

static bool overlap(struct box a, struct box b, double margin)
{
	return a.x < b.x + b.width + margin && b.x < a.x + a.width + margin &&
	       a.y < b.y + b.height + margin && b.y < a.y + a.height + margin;
}

/* With its caption. */
static struct box room_of(const struct sfc_chart *chart, const struct xml_node *element)
{
	struct box box = box_of(chart, element);

	if (sfc_kind_of(element) == SFC_TRANSITION || sfc_kind_of(element) == SFC_JUMP)
		box.width += CAPTION;
	return box;
}

/* The first x from that of `box` at which it is clear of all elements but those in `moving`. */
static double free_x(const struct sfc_chart *chart, struct box box, const struct map *moving)
{
	for (bool is_clear = false; !is_clear;) {
		is_clear = true;
		xml_each_child (element, chart->body) {
			struct box taken = room_of(chart, element);

			if (map_get_pointer(moving, element) || !overlap(box, taken, MARGIN))
				continue;
			box.x = taken.x + taken.width + GAP;
			is_clear = false;
		}
	}
	return box.x;
}

static double free_x_for(const struct sfc_chart *chart, struct box box,
			 const struct xml_node *element)
{
	SCOPED(map) moving = { 0 };

	map_add_pointer(&moving, element);
	return free_x(chart, box, &moving);
}

void sfc_draw_step(struct sfc_chart *chart, struct xml_node *step)
{
	struct box box = box_of(chart, step);

	if (!chart->is_drawn)
		return;
	box.x = box.y = GAP;
	xml_each_child (element, chart->body) {
		struct box taken = room_of(chart, element);

		if (element != step)
			box.x = larger(box.x, taken.x + taken.width + GAP + ACTIONS_WIDTH + GAP);
	}
	set_box(chart, step, box);
}

/* Where the top middle of what follows `above` would be. A new branch goes right of the others. */
static struct spot spot_below(const struct sfc_chart *chart, const struct xml_node *above)
{
	struct box box = box_of(chart, above);
	bool spreads = sfc_kind_of(above) == SFC_CHOICE || sfc_kind_of(above) == SFC_FORK;

	return (struct spot){ box.x + (spreads ? box.width + CAPTION + GAP : box.width / 2),
			      box.y + box.height + GAP };
}

void sfc_draw_below(struct sfc_chart *chart, struct xml_node *element, const struct xml_node *above)
{
	if (!chart->is_drawn)
		return;

	struct spot top = spot_below(chart, above);
	struct box box = box_of(chart, element), room = room_of(chart, element);

	room.x = top.x - box.width / 2;
	room.y = box.y = top.y;
	if (sfc_kind_of(element) == SFC_TRANSITION)
		room.height += GAP + ROW; /* for what follows it */
	box.x = free_x_for(chart, room, element);
	set_box(chart, element, box);
}

static bool is_clear(const struct sfc_chart *chart, struct box box, const struct xml_node *own)
{
	xml_each_child (element, chart->body)
		if (element != own && overlap(box, box_of(chart, element), 0))
			return false;
	return true;
}

void sfc_draw_branch(struct sfc_chart *chart, struct xml_node *branch, const struct sfc_wire *wire)
{
	if (!chart->is_drawn)
		return;

	bool spreads = sfc_kind_of(branch) == SFC_CHOICE || sfc_kind_of(branch) == SFC_FORK;
	struct box from = box_of(chart, wire->end[SFC_BACK]), to = box_of(chart, wire->end[SFC_ON]);
	struct box box = box_of(chart, branch), stem = spreads ? from : to;
	double space = to.y - from.y - from.height;
	double offset = space > 0 && space < GAP ? space / 2 : GAP / 2.0;

	box.x = stem.x + stem.width / 2;
	box.y = spreads ? from.y + from.height + offset : to.y - offset;
	if (!is_clear(chart, box, branch))
		box.x = free_x_for(chart, box, branch);
	set_box(chart, branch, box);
}

/* Relative to its element. */
static struct spot offset_of(const struct sfc_chart *chart, const struct xml_node *point)
{
	struct box box = box_of(chart, point->parent);
	bool is_in = pou_is(point, "connectionPointIn");

	if (pou_child(point, "relPosition"))
		return spot_of(pou_child(point, "relPosition"));
	if (sfc_kind_of(point->parent) == SFC_ACTIONS)
		return (struct spot){ 0, ROW / 2.0 };
	if (pou_is(point, "connectionPointOutAction"))
		return (struct spot){ box.width, box.height / 2 };
	return (struct spot){ sfc_is_branch(point->parent) ? 0 : box.width / 2,
			      is_in ? 0 : box.height };
}

static struct spot place_of(const struct sfc_chart *chart, const struct xml_node *point)
{
	struct box box = box_of(chart, point->parent);
	struct spot offset = offset_of(chart, point);

	return (struct spot){ box.x + offset.x, box.y + offset.y };
}

void sfc_draw_point(struct sfc_chart *chart, struct xml_node *point, const struct xml_node *other)
{
	if (!chart->is_drawn)
		return;

	struct xml_node *element = point->parent;
	struct spot offset = offset_of(chart, point);

	if (sfc_is_branch(element) && xml_child(element, point->name->local) != point) {
		struct box bar = box_of(chart, element), goal = box_of(chart, other);
		double least = bar.width + MARGIN;

		bar.width = larger(least, goal.x + goal.width / 2 - bar.x);
		if (!is_clear(chart, bar, element))
			bar.width = least;
		set_box(chart, element, bar);
		offset.x = bar.width;
	}
	set_spot(chart, sfc_child(chart, point, "relPosition"), offset);
}

void sfc_trim_branch(struct sfc_chart *chart, struct xml_node *branch)
{
	struct box bar = box_of(chart, branch);
	double width = 0;

	xml_each_child (point, branch)
		width = larger(width, number_of(pou_child(point, "relPosition"), "x"));
	if (chart->is_drawn && width > 0 && width < bar.width) {
		bar.width = width;
		set_box(chart, branch, bar);
	}
}

struct xml_node *sfc_start_of(const struct sfc_chart *chart, const struct sfc_wire *wire)
{
	const char *number = xml_attr(wire->connection, "refConnectionPointOutId");
	const char *name = xml_attr(wire->connection, "formalParameter");
	bool is_action = sfc_kind_of(wire->end[SFC_ON]) == SFC_ACTIONS;
	struct xml_node *last = NULL, *named = NULL, *bend = NULL;

	xml_each_named (position, wire->connection, "position")
		bend = position;
	xml_each_child (point, wire->end[SFC_BACK]) {
		if (number && text_equal(xml_attr(point, "connectionPointOutId"), number))
			return point;
		if (!pou_is(point, is_action ? "connectionPointOutAction" : "connectionPointOut"))
			continue;
		/* PLCopen XML need not tell the points of a branch apart, except by the drawing. */
		if (bend && place_of(chart, point).x == spot_of(bend).x)
			return point;
		if (!text_is_empty(name) && text_equal(xml_attr(point, "formalParameter"), name))
			named = point;
		last = point;
	}
	return named ? named : last;
}

/* The corners from the input back to the output, as both formats list them. Returns how many. */
static size_t find_route(struct spot in, struct spot out, bool is_level, struct spot route[6])
{
	double turn = out.y + (in.y - out.y < GAP ? (in.y - out.y) / 2 : GAP / 2.0);
	size_t count = 0;

	route[count++] = in;
	if (is_level && in.y != out.y) {
		route[count++] = (struct spot){ in.x - MARGIN, in.y };
		route[count++] = (struct spot){ in.x - MARGIN, out.y };
	} else if (!is_level && in.y < out.y) {
		double side = larger(in.x, out.x) + CAPTION + GAP + ACTIONS_WIDTH;

		route[count++] = (struct spot){ in.x, in.y - MARGIN };
		route[count++] = (struct spot){ side, in.y - MARGIN };
		route[count++] = (struct spot){ side, out.y + MARGIN };
		route[count++] = (struct spot){ out.x, out.y + MARGIN };
	} else if (!is_level && in.x != out.x) {
		route[count++] = (struct spot){ in.x, turn };
		route[count++] = (struct spot){ out.x, turn };
	}
	route[count++] = out;
	return count;
}

void sfc_draw_wire(struct sfc_chart *chart, struct xml_node *connection,
		   const struct xml_node *start)
{
	if (!chart->is_drawn || !start)
		return;

	const char *name = position_name(chart);
	struct spot route[6];
	size_t count = find_route(place_of(chart, connection->parent), place_of(chart, start),
				  sfc_kind_of(connection->parent->parent) == SFC_ACTIONS, route);
	SCOPED(list) corners = { 0 };

	xml_each_child (corner, connection)
		if (pou_is(corner, name))
			list_add(&corners, corner);
	/* In IEC 61131-10 the corners are optional, and tools route a wire themselves. */
	if (chart->is_iec)
		count = 0;
	for (size_t i = 0; i < count; i++)
		set_spot(chart,
			 i < corners.count ? corners.items[i]
					   : sfc_add_child(chart, connection, name),
			 route[i]);
	for (size_t i = count; i < corners.count; i++)
		sfc_drop(chart, corners.items[i]);
}

void sfc_draw_actions(struct sfc_chart *chart, struct xml_node *block, const struct xml_node *step,
		      int more)
{
	if (!chart->is_drawn || !more)
		return;

	struct box box = box_of(chart, block), beside = box_of(chart, step);
	struct sfc_wires wires = sfc_wires(chart, block, SFC_BACK);

	/* A block without a size leaves that to the tool. */
	if (wires.count && !xml_attr(block, "height") && !xml_child(block, "Size"))
		return;
	if (!wires.count)
		box = (struct box){ beside.x + beside.width + GAP, beside.y, ACTIONS_WIDTH, 0 };
	box.height = larger(ROW, box.height + more * ROW);

	bool moves = more > 0 && !is_clear(chart, box, block);

	if (moves)
		box.x = free_x_for(chart, box, block);
	set_box(chart, block, box);
	if (moves && wires.count)
		sfc_draw_wire(chart, wires.items[0]->connection,
			      sfc_start_of(chart, wires.items[0]));
}

bool sfc_is_below(const struct sfc_chart *chart, const struct xml_node *element,
		  const struct xml_node *above)
{
	struct box top = box_of(chart, above);

	return !chart->is_drawn || box_of(chart, element).y > top.y + top.height;
}

void sfc_find_tail(struct sfc_chart *chart, struct xml_node *element, struct list *tail)
{
	SCOPED(map) seen = { 0 };

	map_add_pointer(&seen, element);
	list_add(tail, element);
	list_each (const struct xml_node, member, tail) {
		struct sfc_wires out = sfc_wires(chart, member, SFC_ON);
		struct sfc_wires in = sfc_wires(chart, member, SFC_BACK);

		for (size_t i = 0; i < out.count; i++) {
			struct xml_node *next = out.items[i]->end[SFC_ON];

			if ((!out.items[i]->is_flow || sfc_is_below(chart, next, member)) &&
			    map_add_pointer(&seen, next))
				list_add(tail, next);
		}
		for (size_t i = 0; i < in.count; i++)
			if (!in.items[i]->is_flow &&
			    map_add_pointer(&seen, in.items[i]->end[SFC_BACK]))
				list_add(tail, in.items[i]->end[SFC_BACK]);
	}
}

static struct box bounds_of(const struct sfc_chart *chart, const struct list *elements)
{
	struct box all = box_of(chart, elements->items[0]);

	list_each (const struct xml_node, element, elements) {
		struct box box = room_of(chart, element);
		double right = larger(all.x + all.width, box.x + box.width);
		double bottom = larger(all.y + all.height, box.y + box.height);

		all.x = -larger(-all.x, -box.x);
		all.y = -larger(-all.y, -box.y);
		all.width = right - all.x;
		all.height = bottom - all.y;
	}
	return all;
}

static void shift(const struct sfc_chart *chart, struct xml_node *holder, struct spot by)
{
	xml_each_child (position, holder)
		if (pou_is(position, position_name(chart)))
			set_spot(chart, position,
				 (struct spot){ spot_of(position).x + by.x,
						spot_of(position).y + by.y });
}

void sfc_move_below(struct sfc_chart *chart, const struct list *tail, const struct xml_node *above)
{
	if (!chart->is_drawn)
		return;

	struct box head = box_of(chart, tail->items[0]), all = bounds_of(chart, tail);
	struct spot top = spot_below(chart, above);
	struct box goal = { larger(0, all.x + top.x - head.x - head.width / 2),
			    all.y + top.y - head.y, all.width, all.height };
	SCOPED(map) moving = { 0 };
	SCOPED(list) wires = { 0 };

	list_each (const struct xml_node, element, tail)
		map_add_pointer(&moving, element);
	list_each (const struct xml_node, element, tail)
		for (enum sfc_way way = SFC_BACK; way <= SFC_ON; way++)
			for (struct sfc_wire **at = sfc_wires(chart, element, way).items; *at; at++)
				if ((*at)->connection &&
				    (way == SFC_BACK || !map_get_pointer(&moving, (*at)->end[way])))
					list_add(&wires, *at);

	struct spot by = { free_x(chart, goal, &moving) - all.x, goal.y - all.y };

	list_each (struct xml_node, element, tail)
		shift(chart, element, by);
	list_each (const struct sfc_wire, wire, &wires) {
		if (map_get_pointer(&moving, wire->end[SFC_BACK]) &&
		    map_get_pointer(&moving, wire->end[SFC_ON]) && !chart->is_iec)
			shift(chart, wire->connection, by);
		else if (wire->is_flow)
			sfc_draw_wire(chart, wire->connection, sfc_start_of(chart, wire));
	}
}
