/* Between Gantt chart, network and timing diagram, which share steps, uuids and wiring. */
#include "amlfs/authoring/iml_wiring.h"
#include "amlfs/logic/times.h"
#include "amlfs/xml/write.h"
#include "refining.h"

static void drop_buffers(struct xml_log *log, const struct logic_item *pou, struct refined *result)
{
	list_each (const struct logic_item, step, logic_parts(pou, "steps")) {
		struct logic_time time;

		if (!logic_time_parse(logic_value(step, "buffer"), LOGIC_DURATION, &time) ||
		    time.seconds > 0)
			refine_lose_fields(result, step, (const char *const[]){ "buffer", NULL });
		xml_set_attr(log, step->node, "buffer", NULL);
	}
}

static void drop_lanes(struct xml_log *log, const struct logic_item *pou, struct refined *result)
{
	list_each (const struct logic_item, resource, logic_parts(pou, "resources")) {
		refine_note(&result->losses, resource, "the resource and its statuses");
		xml_place(log, resource->node, NULL, NULL);
	}
	list_each (const struct logic_item, step, logic_parts(pou, "steps")) {
		xml_set_attr(log, step->node, "refStartStatusId", NULL);
		xml_set_attr(log, step->node, "refEndStatudId", NULL);
		xml_set_attr(log, step->node, "refEndStatusId", NULL);
	}
	list_each (const struct logic_item, signal, logic_parts(pou, "transitions")) {
		refine_lose_fields(result, signal, (const char *const[]){ "time", NULL });
		xml_set_attr(log, signal->node, "refTime", NULL);
		xml_set_attr(log, signal->node, "refEndSegmentId", NULL);
	}
}

static void draw_arrows(struct iml_wiring *wiring, const struct logic_item *transition,
			const char *key, struct refined *result)
{
	struct diag why;

	logic_each_value (from, transition, key)
		logic_each_value (to, transition, "to")
			if (!from->node || iml_connect(wiring, from->node, to->node, &why))
				refine_note(&result->losses, transition,
					    "the arrow from '%s' to '%s', which %s", from->value,
					    to->value,
					    from->node ? "closes a cycle" : "has no start");
}

/* Whether a transition stays: it joins two steps forwards in time, and nothing else does. */
static bool suits_a_chart(const struct iml_vertex *vertex)
{
	struct logic_time at[IML_WAY_COUNT];

	for (enum iml_way way = 0; way < IML_WAY_COUNT; way++) {
		const struct iml_vertex *step =
			vertex->links[way].count == 1 ? vertex->links[way].items[0] : NULL;

		if (!step || step->links[!way].count != 1 ||
		    !logic_time_parse(xml_attr(step->node, "startTime"), LOGIC_ANY_TIME, &at[way]))
			return false;
	}
	return at[IML_BACKWARDS].seconds < at[IML_FORWARDS].seconds;
}

/* A chart branches only at forks and joins, and a signal from a step becomes an arrow. */
static int rewire_as_chart(struct iml_wiring *wiring, const struct logic_item *pou,
			   struct refined *result, struct diag *why)
{
	const struct list *transitions = logic_parts(pou, "transitions");
	SCOPED(list) unsuited = { 0 };

	list_each (const struct iml_vertex, vertex, &wiring->graph.vertices)
		if (xml_is(vertex->node, "IMLTransition") && !suits_a_chart(vertex))
			list_add(&unsuited, vertex->node);
	list_each (const struct xml_node, node, &unsuited)
		if (node->parent && iml_remove(wiring, node, why))
			return -why->code;
	list_each (const struct logic_item, transition, transitions) {
		if (!transition->node->parent)
			refine_lose_fields(
				result, transition,
				(const char *const[]){ "condition", "description", NULL });
		draw_arrows(wiring, transition, "from", result);
	}
	list_each (const struct logic_item, transition, transitions)
		draw_arrows(wiring, transition, "after", result);
	iml_wiring_finish(wiring);
	return 0;
}

/* Each chain of steps gets a lane, and each step a status of its name. */
static void add_lanes(struct xml_log *log, struct xml_node *body, const struct logic_item *pou)
{
	struct xml_node *scale = xml_child(body, "TimeInformation");
	SCOPED(map) successors = { 0 };
	SCOPED(map) followers = { 0 };
	SCOPED(map) placed = { 0 };
	size_t count = 0;

	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		logic_each_value (next, step, "next")
			if (!map_get_pointer(&successors, step) &&
			    map_add_pointer(&followers, next->item))
				map_put_pointer(&successors, step, next->item);
	/* The second round finds the chains that are rings. */
	for (int round = 0; round < 2; round++) {
		list_each (const struct logic_item, first, logic_parts(pou, "steps")) {
			if (map_get_pointer(round ? &placed : &followers, first))
				continue;

			SCOPED_STRING name = xasprintf("Lane%zu", ++count);
			struct xml_node *lane = iml_add_element(log, body, "Resource", name, scale);

			for (const struct logic_item *step = first;
			     step && map_add_pointer(&placed, step);
			     step = map_get_pointer(&successors, step)) {
				const char *id = xml_attr(
					iml_add_element(log, lane, "Status", step->name, NULL),
					"uuid");

				xml_set_attr(log, step->node, "refStartStatusId", id);
				xml_set_attr(log, step->node, "refEndStatudId", id);
			}
		}
	}
	if (!count)
		iml_add_element(log, iml_add_element(log, body, "Resource", "Lane1", scale),
				"Status", "Idle", NULL);
}

/* Plain IML may be without one. */
static void add_scale(struct xml_log *log, struct xml_node *body)
{
	static const char *const names[] = { [LOGIC_DURATION] = "xsd:duration",
					     [LOGIC_TIME_OF_DAY] = "xsd:time",
					     [LOGIC_DATE_TIME] = "xsd:dateTime",
					     [LOGIC_DATE] = "xsd:date" };
	struct xml_node *scale = xml_new_element(body, "TimeInformation"), *before = body->first;
	struct logic_time time;

	if (!logic_time_parse(xml_attr(xml_child(body, "IMLStep"), "startTime"), LOGIC_ANY_TIME,
			      &time))
		time.format = LOGIC_DURATION;
	while (xml_is(before, "Resource"))
		before = before->next;
	xml_set_attr(log, scale, "timeFormat", names[time.format]);
	xml_place(log, scale, body, before);
}

int refine_iml(const struct logic_item *pou, const char *kind, struct refined *result,
	       struct diag *why)
{
	struct xml_node *body = xml_child(pou->node, "MainBody");
	const char *old = logic_value(pou, "kind");
	const struct xml_doc *doc = xml_owner(body);
	bool to_timing = text_equal(kind, "timing");
	SCOPED(xml_log) log = { 0 };
	SCOPED(iml_wiring) wiring = { 0 };
	SCOPED(rope) bytes = { 0 };

	if (doc->lossy)
		return diag_fail(why, EROFS, "the document would change in its encoding '%s'",
				 text_or(doc->encoding, "UTF-8"));
	xml_set_attr(&log, body, "logicModelType", iml_model_type(kind));
	if (!xml_child(body, "TimeInformation"))
		add_scale(&log, body);
	if (!text_equal(kind, "network"))
		drop_buffers(&log, pou, result);
	if (!to_timing)
		drop_lanes(&log, pou, result);
	else if (!xml_child(body, "Resource"))
		add_lanes(&log, body, pou);
	iml_wiring_open(&wiring, &log, body);
	if (!to_timing && (text_equal(old, "timing") || text_equal(old, "iml")) &&
	    rewire_as_chart(&wiring, pou, result, why))
		return -why->code;
	xml_write(doc, &bytes);
	rope_flatten(&bytes, &result->content);
	return 0;
}
