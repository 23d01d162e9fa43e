#include "sfc_wiring.h"

#include "amlfs/formats/spelling.h"
#include "sfc_layout.h"

static enum sfc_way opposite(enum sfc_way way)
{
	return way == SFC_ON ? SFC_BACK : SFC_ON;
}

/* Whether each of its wires on that side has a connection point of its own. */
static bool fans_out(const struct xml_node *element, enum sfc_way way)
{
	enum sfc_kind kind = sfc_kind_of(element);

	return way == SFC_ON ? kind == SFC_CHOICE || kind == SFC_FORK
			     : kind == SFC_MERGE || kind == SFC_JOIN;
}

static struct xml_node *point_for(struct sfc_chart *chart, struct xml_node *element,
				  enum sfc_way way, const struct xml_node *other)
{
	const char *name = way == SFC_BACK		       ? "connectionPointIn"
			   : sfc_kind_of(other) == SFC_ACTIONS ? "connectionPointOutAction"
							       : "connectionPointOut";
	struct xml_node *point = fans_out(element, way) ? NULL : pou_child(element, name);

	if (point)
		return point;
	point = sfc_add_child(chart, element, name);
	if (way == SFC_ON && chart->is_iec)
		sfc_number(chart, point, "connectionPointOutId");
	else if (way == SFC_ON && (xml_is(element, "step") || fans_out(element, way)))
		xml_set_attr(chart->log, point, "formalParameter", chart->is_codesys ? "sfc" : "");
	sfc_draw_point(chart, point, other);
	return point;
}

/* Let a connection, new or old, come from the point `start`. */
static void aim(struct sfc_chart *chart, struct xml_node *connection, struct xml_node *start)
{
	const char *name = xml_attr(start, "formalParameter");

	if (chart->is_iec) {
		if (!xml_attr(start, "connectionPointOutId"))
			sfc_number(chart, start, "connectionPointOutId");
		xml_set_attr(chart->log, connection, "refConnectionPointOutId",
			     xml_attr(start, "connectionPointOutId"));
	} else {
		xml_set_attr(chart->log, connection, "refLocalId",
			     xml_attr(start->parent, "localId"));
		if (!text_is_empty(name) || !text_is_empty(xml_attr(connection, "formalParameter")))
			xml_set_attr(chart->log, connection, "formalParameter",
				     text_is_empty(name) ? NULL : name);
	}
	sfc_draw_wire(chart, connection, start);
}

static void connect_from(struct sfc_chart *chart, struct xml_node *start, struct xml_node *to)
{
	aim(chart,
	    sfc_add_child(chart, point_for(chart, to, SFC_BACK, start->parent), "connection"),
	    start);
}

void sfc_connect(struct sfc_chart *chart, struct xml_node *from, struct xml_node *to)
{
	connect_from(chart, point_for(chart, from, SFC_ON, to), to);
}

static struct xml_node *start_point(struct sfc_chart *chart, const struct sfc_wire *wire)
{
	struct xml_node *start = sfc_start_of(chart, wire);

	return start ? start : point_for(chart, wire->end[SFC_BACK], SFC_ON, wire->end[SFC_ON]);
}

static size_t count_named(const struct xml_node *parent, const char *local)
{
	size_t count = 0;

	xml_each_named (child, parent, local)
		count++;
	return count;
}

/* A point goes with its last wire if it is one of a branch's, or if it came with that wire. */
static void release_point(struct sfc_chart *chart, struct xml_node *point, enum sfc_way way)
{
	struct xml_node *element = point ? point->parent : NULL;

	if (!element || pou_child(point, "connection"))
		return;

	size_t wires = sfc_flow(chart, element, way).count;

	if (fans_out(element, way) && count_named(element, point->name->local) > wires) {
		sfc_drop(chart, point);
		sfc_trim_branch(chart, element);
	} else if (!xml_is_parsed(point) && (!wires || pou_is(point, "connectionPointOutAction"))) {
		sfc_drop(chart, point);
	}
}

static void unplug(struct sfc_chart *chart, const struct sfc_wire *wire)
{
	if (!wire->connection || !wire->connection->parent)
		return;

	struct xml_node *start = sfc_start_of(chart, wire), *end = wire->connection->parent;

	sfc_drop(chart, wire->connection);
	release_point(chart, start, SFC_ON);
	release_point(chart, end, SFC_BACK);
}

/* After an element has lost a wire: remove it if it has no purpose left. */
static void tidy(struct sfc_chart *chart, struct xml_node *element)
{
	if (!element->parent)
		return;

	enum sfc_kind kind = sfc_kind_of(element);
	struct sfc_wires in = sfc_wires(chart, element, SFC_BACK);
	struct sfc_wires out = sfc_wires(chart, element, SFC_ON);
	bool passes = kind >= SFC_CHOICE && kind <= SFC_CONTINUATION;

	if ((!in.count && (passes || kind == SFC_JUMP || kind == SFC_ACTIONS)) ||
	    (!out.count && (passes || kind == SFC_SOURCE))) {
		sfc_remove(chart, element);
	} else if (sfc_is_branch(element) && in.count == 1 && out.count == 1) {
		aim(chart, out.items[0]->connection, start_point(chart, in.items[0]));
		sfc_drop(chart, element);
	}
}

void sfc_remove(struct sfc_chart *chart, struct xml_node *element)
{
	SCOPED(list) neighbours = { 0 };

	for (enum sfc_way way = SFC_BACK; way <= SFC_ON; way++)
		for (struct sfc_wire **at = sfc_wires(chart, element, way).items; *at; at++) {
			list_add(&neighbours, (*at)->end[way]);
			unplug(chart, *at);
		}
	sfc_drop(chart, element);
	list_each (struct xml_node, neighbour, &neighbours)
		tidy(chart, neighbour);
}

/* Append `start` if it is a step, jump or transition, and else those that it leads to. */
static void find_ends(struct sfc_chart *chart, const struct xml_node *start, enum sfc_way way,
		      struct list *found)
{
	SCOPED(list) pending = { 0 };
	SCOPED(map) seen = { 0 };

	list_add(&pending, start);
	list_each (const struct xml_node, element, &pending) {
		if (!map_add_pointer(&seen, element))
			continue;
		if (sfc_kind_of(element) <= SFC_TRANSITION) {
			list_add(found, element);
			continue;
		}

		struct sfc_wires flow = sfc_flow(chart, element, way);

		for (size_t i = 0; i < flow.count; i++)
			list_add(&pending, flow.items[i]->end[way]);
	}
}

void sfc_find_neighbours(struct sfc_chart *chart, const struct xml_node *element, enum sfc_way way,
			 struct list *found)
{
	struct sfc_wires flow = sfc_flow(chart, element, way);

	for (size_t i = 0; i < flow.count; i++)
		find_ends(chart, flow.items[i]->end[way], way, found);
}

/* What takes one more wire on that side of `element`: itself, or a branch of this kind. */
static struct xml_node *socket_of(struct sfc_chart *chart, struct xml_node *element,
				  enum sfc_way way, enum sfc_kind kind)
{
	struct sfc_wires flow = sfc_flow(chart, element, way);

	if (flow.count != 1)
		return element;

	const struct sfc_wire *wire = flow.items[0];

	if (sfc_kind_of(wire->end[way]) == kind)
		return wire->end[way];

	struct xml_node *start = start_point(chart, wire);
	struct xml_node *branch = sfc_add_element(chart, kind, wire->end[SFC_BACK]->next);

	sfc_draw_branch(chart, branch, wire);
	connect_from(chart, start, branch);
	aim(chart, wire->connection, point_for(chart, branch, SFC_ON, wire->end[SFC_ON]));
	return branch;
}

static struct xml_node *add_below(struct sfc_chart *chart, struct xml_node *above,
				  enum sfc_kind kind)
{
	struct xml_node *element = sfc_add_element(chart, kind, NULL);

	sfc_draw_below(chart, element, above);
	sfc_connect(chart, above, element);
	return element;
}

struct xml_node *sfc_add_transition(struct sfc_chart *chart, struct xml_node *step)
{
	return add_below(chart, socket_of(chart, step, SFC_ON, SFC_CHOICE), SFC_TRANSITION);
}

/* Whether a wire from `from` to `step` can run down. A step that was just added moves for it. */
static bool hang_below(struct sfc_chart *chart, struct xml_node *step, const struct xml_node *from)
{
	SCOPED(list) tail = { 0 };

	if (sfc_flow(chart, step, SFC_BACK).count || pou_flag(step, "initialStep"))
		return false;
	sfc_find_tail(chart, step, &tail);
	if (list_has(&tail, from))
		return false;
	if (!xml_is_parsed(step) || (chart->is_iec && !sfc_is_below(chart, step, from)))
		sfc_move_below(chart, &tail, from);
	return sfc_is_below(chart, step, from);
}

static void lead_to(struct sfc_chart *chart, struct xml_node *transition, struct xml_node *step)
{
	struct xml_node *from = socket_of(chart, transition, SFC_ON, SFC_FORK);

	/* IEC 61131-10 has no jumps. */
	if (hang_below(chart, step, from) || chart->is_iec)
		sfc_connect(chart, from, socket_of(chart, step, SFC_BACK, SFC_MERGE));
	else
		xml_set_attr(chart->log, add_below(chart, from, SFC_JUMP), "targetName",
			     xml_attr(step, "name"));
}

static void wait_for(struct sfc_chart *chart, struct xml_node *transition, struct xml_node *step)
{
	struct xml_node *to = socket_of(chart, transition, SFC_BACK, SFC_JOIN);
	struct xml_node *from = socket_of(chart, step, SFC_ON, SFC_CHOICE);
	SCOPED(list) tail = { 0 };

	sfc_find_tail(chart, to, &tail);
	if (!sfc_is_below(chart, to, from) && !list_has(&tail, from))
		sfc_move_below(chart, &tail, from);
	sfc_connect(chart, from, to);
}

void sfc_attach(struct sfc_chart *chart, struct xml_node *transition, enum sfc_way way,
		struct xml_node *step)
{
	if (way == SFC_ON)
		lead_to(chart, transition, step);
	else
		wait_for(chart, transition, step);
}

/* The first wire that leads to `name`, or NULL. `is_own` says that it leads to nothing else. */
static struct sfc_wire *wire_towards(struct sfc_chart *chart, const struct xml_node *element,
				     enum sfc_way way, const char *name, bool *is_own)
{
	struct sfc_wires flow = sfc_flow(chart, element, way);

	for (size_t i = 0; i < flow.count; i++) {
		SCOPED(list) ends = { 0 };
		size_t count = 0;

		find_ends(chart, flow.items[i]->end[way], way, &ends);
		list_each (const struct xml_node, end, &ends)
			count += sfc_is_named(end, name);
		*is_own = count == ends.count;
		if (count)
			return flow.items[i];
	}
	return NULL;
}

int sfc_detach(struct sfc_chart *chart, struct xml_node *transition, enum sfc_way way,
	       const char *name, struct diag *why)
{
	struct xml_node *at = transition;
	bool is_own = false;

	for (struct sfc_wire *wire; (wire = wire_towards(chart, at, way, name, &is_own));) {
		at = wire->end[way];
		if (is_own && wire->connection) {
			unplug(chart, wire);
			tidy(chart, wire->end[SFC_BACK]);
			tidy(chart, wire->end[SFC_ON]);
			at = transition;
		} else if (sfc_flow(chart, at, opposite(way)).count > 1) {
			return refuse(why, EROFS, "read-only",
				      "several transitions share the branch with the step '%s'",
				      name);
		}
	}
	return 0;
}
