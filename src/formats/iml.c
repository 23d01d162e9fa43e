/* An IML body: the steps, transitions and resources of a Gantt chart, network or timing diagram. */
#include <limits.h>
#include <strings.h>

#include "aml.h"
#include "amlfs/logic/builder.h"
#include "amlfs/logic/iml.h"
#include "pou.h"

struct iml {
	struct logic_model *model;
	struct logic_item *pou;
	const struct iml_graph *graph;
};

static const char *name_of(const struct xml_node *node)
{
	return text_or(xml_attr(node, "name"), xml_attr(node, "uuid"));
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

static void add_attribute(const struct iml *iml, struct logic_item *item, const char *key,
			  const char *attribute)
{
	logic_add_field(iml->model, item, key, xml_attr(item->node, attribute));
}

/* What is not there shows as the uuid that was asked for. */
static void add_referent(const struct iml *iml, struct logic_item *item, const char *key,
			 const char *uuid, const char *local)
{
	const struct xml_node *node = iml_referent(iml->graph, uuid, local);

	logic_add_reference(iml->model, item, key, text_or(name_of(node), uuid), node);
}

static void add_lane(const struct iml *iml, struct logic_item *step)
{
	const struct xml_node *resource = iml_resource_of(iml->graph, step->node);

	logic_add_reference(iml->model, step, "resource", name_of(resource), resource);
	add_referent(iml, step, "start-status", iml_status_id(step->node, IML_BACKWARDS), "Status");
	add_referent(iml, step, "end-status", iml_status_id(step->node, IML_FORWARDS), "Status");
}

static void add_step(const struct iml *iml, const struct iml_vertex *vertex)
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
	iml_find_steps(vertex, IML_FORWARDS, &next);
	pou_add_steps(iml->model, step, "next", &next);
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

static void add_transition(const struct iml *iml, const struct iml_vertex *vertex)
{
	SCOPED(list) from = { 0 };
	SCOPED(list) to = { 0 };

	iml_find_steps(vertex, IML_BACKWARDS, &from);
	iml_find_steps(vertex, IML_FORWARDS, &to);

	struct logic_item *item =
		pou_add_transition(iml->model, iml->pou, vertex->node, &from, &to);

	item->editor = &iml_transition_editor;
	add_condition(iml, item);
	add_attribute(iml, item, "time", "refTime");
	add_referent(iml, item, "after", xml_attr(vertex->node, "refEndSegmentId"), "IMLStep");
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
		logic_add_reference(iml->model, item, "status", name_of(status), status);
	pou_add_identity(iml->model, item);
}

void iml_add_body(struct logic_model *model, struct logic_item *pou, const struct xml_node *body)
{
	const struct xml_node *scale = xml_child(body, "TimeInformation");
	SCOPED(iml_graph) graph = { 0 };
	const struct iml iml = { model, pou, &graph };
	SCOPED(list) resources = { 0 };

	logic_add_field(model, pou, "time-format", xml_attr(scale, "timeFormat"));
	logic_add_field(model, pou, "scale-start", xml_attr(scale, "startOfScale"));
	logic_add_field(model, pou, "scale-end", xml_attr(scale, "endOfScale"));
	logic_add_field(model, pou, "scale-interval", xml_attr(scale, "scaleInterval"));
	iml_graph_read(&graph, body);
	find_ordered(&resources, body, "Resource");
	list_each (struct xml_node, node, &resources)
		add_resource(&iml, node);
	list_each (const struct iml_vertex, vertex, &graph.vertices)
		if (xml_is(vertex->node, "IMLStep"))
			add_step(&iml, vertex);
	list_each (const struct iml_vertex, vertex, &graph.vertices)
		if (xml_is(vertex->node, "IMLTransition"))
			add_transition(&iml, vertex);
}
