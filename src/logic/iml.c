/* An IML body: the steps, transitions and resources of a Gantt chart, network or timing diagram. */
#include <limits.h>
#include <strings.h>

#include "aml.h"
#include "amlfs/base/guid.h"
#include "amlfs/base/map.h"
#include "builder.h"
#include "pou.h"

enum way {
	BACKWARDS,
	FORWARDS,
	WAY_COUNT
};

/* A step, transition, divergence or convergence. */
struct vertex {
	struct xml_node *node;
	struct list links[WAY_COUNT]; /* struct vertex */
};

struct iml {
	struct logic_model *model;
	struct logic_item *pou;
	struct list vertices;
	struct map by_uuid; /* the nodes, by id_hash() */
};

static void iml_release(struct iml *iml)
{
	list_each (struct vertex, vertex, &iml->vertices) {
		list_release(&vertex->links[BACKWARDS]);
		list_release(&vertex->links[FORWARDS]);
	}
	list_free_items(&iml->vertices);
	map_release(&iml->by_uuid);
}

const char *iml_kind(const struct xml_node *body)
{
	SCOPED_STRING type = text_trimmed(text_or(xml_attr(body, "logicModelType"), ""));

	if (strcasecmp(type, "GanttChart") == 0)
		return "gantt";
	if (strcasecmp(type, "ActivityOnNodeNetwork") == 0)
		return "network";
	return strcasecmp(type, "TimingDiagram") == 0 ? "timing" : "iml";
}

static void index_uuids(struct iml *iml, const struct xml_node *body)
{
	xml_each_below (node, body) {
		const char *uuid = xml_attr(node, "uuid");

		if (uuid && !map_get_number(&iml->by_uuid, id_hash(uuid)))
			map_put_number(&iml->by_uuid, id_hash(uuid), node);
	}
}

/* The element `local` of this body that has `uuid`, or NULL. */
static const struct xml_node *referent(const struct iml *iml, const char *uuid, const char *local)
{
	const struct xml_node *node = uuid ? map_get_number(&iml->by_uuid, id_hash(uuid)) : NULL;

	return xml_is(node, local) && id_equal(xml_attr(node, "uuid"), uuid) ? node : NULL;
}

static bool port_number(const struct xml_node *node, const char *attribute, uint64_t *number)
{
	const char *text = xml_attr(node, attribute);
	char *end = NULL;

	if (text)
		*number = strtoull(text, &end, 10);
	return end != text;
}

/* Connections point backwards, and at ports. */
static void connect_vertices(const struct iml *iml)
{
	SCOPED(map) owners = { 0 };
	uint64_t port = 0;

	list_each (struct vertex, vertex, &iml->vertices)
		xml_each_below (node, vertex->node)
			if (port_number(node, "connectionPointOutId", &port) &&
			    !map_get_number(&owners, port))
				map_put_number(&owners, port, vertex);
	list_each (struct vertex, vertex, &iml->vertices) {
		xml_each_below (node, vertex->node) {
			struct vertex *source = port_number(node, "refConnectionPointOutId", &port)
							? map_get_number(&owners, port)
							: NULL;

			if (!source)
				continue;
			list_add(&vertex->links[BACKWARDS], source);
			list_add(&source->links[FORWARDS], vertex);
		}
	}
}

static const char *name_of(const struct xml_node *node)
{
	return text_or(xml_attr(node, "name"), xml_attr(node, "uuid"));
}

/* The names of the nearest steps that lie that way, each step once. */
static void find_steps(const struct vertex *start, enum way way, struct list *names)
{
	SCOPED(list) pending = { 0 };
	SCOPED(map) seen = { 0 };

	list_add(&pending, start);
	list_each (const struct vertex, vertex, &pending) {
		list_each (const struct vertex, other, &vertex->links[way]) {
			if (!map_add_pointer(&seen, other))
				continue;
			if (xml_is(other->node, "IMLStep"))
				list_add(names, text_or(name_of(other->node), ""));
			else
				list_add(&pending, other);
		}
	}
}

static void add_attribute(const struct iml *iml, struct logic_item *item, const char *key,
			  const char *attribute)
{
	logic_add_field(iml->model, item, key, xml_attr(item->node, attribute));
}

/* A status that is not there shows as the uuid that was asked for. */
static void add_lane(const struct iml *iml, struct logic_item *step)
{
	const char *from_id = xml_attr(step->node, "refStartStatusId");
	const char *to_id = text_or(xml_attr(step->node, "refEndStatudId"), /* the schema's */
				    xml_attr(step->node, "refEndStatusId"));
	const struct xml_node *from = referent(iml, from_id, "Status");
	const struct xml_node *to = referent(iml, to_id, "Status");

	if (from || to)
		logic_add_field(iml->model, step, "resource", name_of((from ? from : to)->parent));
	logic_add_field(iml->model, step, "start-status", text_or(name_of(from), from_id));
	logic_add_field(iml->model, step, "end-status", text_or(name_of(to), to_id));
}

static void add_step(const struct iml *iml, const struct vertex *vertex)
{
	struct logic_item *step =
		logic_add_item(iml->model, logic_group(iml->model, iml->pou, "steps"), LOGIC_RECORD,
			       name_of(vertex->node), vertex->node);
	SCOPED(list) next = { 0 };

	step->editor = &iml_step_editor;
	if (pou_flag(step->node, "initialStep"))
		logic_add_field(iml->model, step, "initial", "true");
	add_attribute(iml, step, "start", "startTime");
	add_attribute(iml, step, "end", "endTime");
	add_attribute(iml, step, "buffer", "buffer");
	add_lane(iml, step);
	find_steps(vertex, FORWARDS, &next);
	logic_add_fields(iml->model, step, "next", &next);
	pou_add_identity(iml->model, step);
}

static void add_condition(const struct iml *iml, struct logic_item *transition)
{
	const struct xml_node *condition = xml_child(transition->node, "Condition");
	struct pou_code code = pou_code_of(xml_child(condition, "TextualPredicate"));
	SCOPED(buffer) source = { 0 };

	if (code.is_text)
		pou_add_source(&source, code.node);

	SCOPED_STRING text = text_trimmed(buffer_string(&source));

	logic_add_field(iml->model, transition, "condition", text);
}

static void add_transition(const struct iml *iml, const struct vertex *vertex)
{
	const char *segment = xml_attr(vertex->node, "refEndSegmentId");
	SCOPED(list) from = { 0 };
	SCOPED(list) to = { 0 };

	find_steps(vertex, BACKWARDS, &from);
	find_steps(vertex, FORWARDS, &to);

	struct logic_item *item =
		pou_add_transition(iml->model, iml->pou, vertex->node, &from, &to);

	item->editor = &iml_transition_editor;
	add_condition(iml, item);
	add_attribute(iml, item, "time", "refTime");
	logic_add_field(iml->model, item, "after",
			text_or(name_of(referent(iml, segment, "IMLStep")), segment));
	pou_add_identity(iml->model, item);
}

static long rank_of(const struct xml_node *node)
{
	const char *order = xml_attr(node, "order");

	return order ? strtol(order, NULL, 10) : LONG_MAX;
}

static int by_order(const void *a, const void *b)
{
	return (rank_of(a) > rank_of(b)) - (rank_of(a) < rank_of(b));
}

static void find_ordered(struct list *found, const struct xml_node *parent, const char *local)
{
	xml_each_named (node, parent, local)
		list_add(found, node);
	list_sort(found, by_order);
}

static void add_resource(const struct iml *iml, struct xml_node *node)
{
	struct logic_item *item =
		logic_add_item(iml->model, logic_group(iml->model, iml->pou, "resources"),
			       LOGIC_RECORD, name_of(node), node);
	SCOPED(list) statuses = { 0 };

	find_ordered(&statuses, node, "Status");
	list_each (const struct xml_node, status, &statuses)
		logic_add_field(iml->model, item, "status", name_of(status));
	pou_add_identity(iml->model, item);
}

void iml_add_body(struct logic_model *model, struct logic_item *pou, const struct xml_node *body)
{
	const struct xml_node *scale = xml_child(body, "TimeInformation");
	SCOPED(iml) iml = { .model = model, .pou = pou };
	SCOPED(list) resources = { 0 };

	logic_add_field(model, pou, "time-format", xml_attr(scale, "timeFormat"));
	logic_add_field(model, pou, "scale-start", xml_attr(scale, "startOfScale"));
	logic_add_field(model, pou, "scale-end", xml_attr(scale, "endOfScale"));
	logic_add_field(model, pou, "scale-interval", xml_attr(scale, "scaleInterval"));
	xml_each_child (node, body) {
		struct vertex *vertex = xcalloc(1, sizeof(*vertex));

		vertex->node = node;
		list_add(&iml.vertices, vertex);
	}
	index_uuids(&iml, body);
	connect_vertices(&iml);
	find_ordered(&resources, body, "Resource");
	list_each (struct xml_node, node, &resources)
		add_resource(&iml, node);
	list_each (const struct vertex, vertex, &iml.vertices)
		if (xml_is(vertex->node, "IMLStep"))
			add_step(&iml, vertex);
	list_each (const struct vertex, vertex, &iml.vertices)
		if (xml_is(vertex->node, "IMLTransition"))
			add_transition(&iml, vertex);
}
