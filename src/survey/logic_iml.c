/* Gantt charts, activity-on-node networks and timing diagrams: their times, arrows and lanes. */
#include "amlfs/logic/iml.h"
#include "amlfs/logic/times.h"
#include "survey.h"

struct iml {
	struct survey *survey;
	const struct xml_node *body;
	struct iml_graph graph;
	enum logic_time_format format;
	bool is_chart; /* a Gantt chart or a network */
};

static void iml_release(struct iml *iml)
{
	iml_graph_release(&iml->graph);
}

static size_t finding_count(const struct iml *iml)
{
	return iml->survey->checker->findings.count;
}

static const char *name_of(const struct xml_node *node)
{
	return text_or(xml_attr(node, "name"), "");
}

/* A wrong timeFormat is one cause, however many times it spoils. */
static bool check_time(const struct iml *iml, const struct xml_node *node, const char *attribute)
{
	const char *text = xml_attr(node, attribute);
	struct logic_time time;
	struct diag why;

	if (!text || !logic_time_check(text, iml->format, &why))
		return true;

	bool is_other_format = logic_time_parse(text, LOGIC_ANY_TIME, &time);
	SCOPED_STRING cause = xasprintf("%p", (const void *)(is_other_format ? iml->body : node));

	report_cause(iml->survey->checker, RULE_LOGIC_TIME, node, cause, "'%s': %s", attribute,
		     why.text);
	return false;
}

static void check_scale(const struct iml *iml, const struct xml_node *node)
{
	const char *from = xml_attr(node, "startOfScale"), *to = xml_attr(node, "endOfScale");
	const char *interval = xml_attr(node, "scaleInterval");
	struct logic_time start, end, step;

	check_time(iml, node, "startOfScale");
	check_time(iml, node, "endOfScale");
	if (logic_time_parse(from, iml->format, &start) &&
	    logic_time_parse(to, start.format, &end) && end.seconds < start.seconds)
		report(iml->survey->checker, RULE_LOGIC_TIME, node,
		       "the scale ends at %s; expected that after its start at %s", to, from);
	/* The standard has the interval once as a duration, and once in the model's format. */
	if (!logic_time_parse(interval, LOGIC_DURATION, &step))
		check_time(iml, node, "scaleInterval");
	else if (step.seconds < 0)
		report(iml->survey->checker, RULE_LOGIC_TIME, node,
		       "the scaleInterval is %s; expected one that is not negative", interval);
}

static void check_times(const struct iml *iml, const struct xml_node *node)
{
	const char *buffer = xml_attr(node, "buffer");
	struct diag why;

	if (check_time(iml, node, "startTime") && check_time(iml, node, "endTime") &&
	    logic_time_check_order(node, &why))
		report(iml->survey->checker, RULE_LOGIC_TIME, node, "%s", why.text);
	if (buffer && logic_time_check_buffer(buffer, &why))
		report(iml->survey->checker, RULE_LOGIC_TIME, node, "'buffer': %s", why.text);
	check_time(iml, node, "refTime");
	check_scale(iml, node);
}

static const struct xml_node *check_referent(const struct iml *iml, const struct xml_node *node,
					     const char *uuid, const char *local)
{
	const struct xml_node *found = iml_referent(&iml->graph, uuid, local);

	if (found || !uuid)
		return found;

	SCOPED_STRING cause = xasprintf("%p %s", (const void *)iml->body, uuid);

	report_cause(iml->survey->checker, RULE_IML_REFERENCE, node, cause,
		     "no <%s> has the uuid '%s'; expected one in this model", local, uuid);
	return NULL;
}

static void check_referents(const struct iml *iml, const struct xml_node *node)
{
	const struct xml_node *from =
		check_referent(iml, node, iml_status_id(node, IML_BACKWARDS), "Status");
	const struct xml_node *to =
		check_referent(iml, node, iml_status_id(node, IML_FORWARDS), "Status");

	check_referent(iml, node, xml_attr(node, "refEndSegmentId"), "IMLStep");
	if (from && to && from->parent != to->parent)
		report(iml->survey->checker, RULE_IML_REFERENCE, node,
		       "the step starts in '%s' and ends in '%s'; expected statuses of one resource",
		       name_of(from->parent), name_of(to->parent));
}

enum shape {
	STEP,
	TRANSITION,
	DIVERGENCE,
	CONVERGENCE,
	OTHER
};

/* A divergence leads straight to a convergence where a fork and a join overlap. */
static const struct {
	const char *element, *noun, *successors;
	unsigned leads_to;
} shapes[] = {
	[STEP] = { "IMLStep", "step", "a transition or a convergence",
		   1U << TRANSITION | 1U << CONVERGENCE },
	[TRANSITION] = { "IMLTransition", "transition", "a step or a divergence",
			 1U << STEP | 1U << DIVERGENCE },
	[DIVERGENCE] = { "IMLSimultaneousDivergence", "divergence", "steps",
			 1U << STEP | 1U << CONVERGENCE },
	[CONVERGENCE] = { "IMLSimultaneousConvergence", "convergence", "a transition",
			  1U << TRANSITION },
};

static enum shape shape_of(const struct iml_vertex *vertex)
{
	enum shape shape = STEP;

	while (shape < OTHER && !xml_is(vertex->node, shapes[shape].element))
		shape++;
	return shape;
}

/* In a timing diagram, a signal may come from nowhere, and one step may send several. */
static const char *fault_of_links(const struct iml *iml, const struct iml_vertex *vertex,
				  enum shape shape)
{
	size_t in = vertex->links[IML_BACKWARDS].count, out = vertex->links[IML_FORWARDS].count;

	if (shape != STEP && !out)
		return "leads nowhere; expected it to lead on to a step";
	if (!iml->is_chart)
		return NULL;
	if (shape != STEP && !in)
		return "comes from nowhere; expected it to follow a step";
	if (shape != DIVERGENCE && out > 1)
		return "forks; expected a transition and then a divergence";
	return shape != CONVERGENCE && in > 1
		       ? "joins branches; expected a convergence and then a transition"
		       : NULL;
}

static void check_links(const struct iml *iml, const struct iml_vertex *vertex)
{
	enum shape shape = shape_of(vertex);
	const char *fault = shape == OTHER ? NULL : fault_of_links(iml, vertex, shape);

	if (fault)
		report(iml->survey->checker, RULE_IML_SEQUENCE, vertex->node, "the %s %s",
		       shapes[shape].noun, fault);
	if (fault || shape == OTHER)
		return;
	list_each (const struct iml_vertex, next, &vertex->links[IML_FORWARDS]) {
		enum shape other = shape_of(next);

		if (other == OTHER || shapes[shape].leads_to & 1U << other)
			continue;
		report(iml->survey->checker, RULE_IML_SEQUENCE, vertex->node,
		       "the %s leads to a %s; expected %s", shapes[shape].noun, shapes[other].noun,
		       shapes[shape].successors);
		return;
	}
}

/* A predecessor that is not among `done`, or NULL. */
static const struct iml_vertex *awaited_by(const struct iml_vertex *vertex, const struct map *done)
{
	list_each (const struct iml_vertex, earlier, &vertex->links[IML_BACKWARDS])
		if (!map_get_pointer(done, earlier))
			return earlier;
	return NULL;
}

/* What can never start lies in a cycle or behind one, so walking back from it ends up in one. */
static const struct iml_vertex *find_cycle(const struct iml_graph *graph)
{
	SCOPED(list) pending = { 0 };
	SCOPED(map) done = { 0 };
	SCOPED(map) passed = { 0 };
	const struct iml_vertex *stuck = NULL;

	list_each (const struct iml_vertex, vertex, &graph->vertices)
		list_add(&pending, vertex);
	list_each (const struct iml_vertex, vertex, &pending)
		if (!map_get_pointer(&done, vertex) && !awaited_by(vertex, &done) &&
		    map_add_pointer(&done, vertex))
			list_each (const struct iml_vertex, next, &vertex->links[IML_FORWARDS])
				list_add(&pending, next);
	list_each (const struct iml_vertex, vertex, &graph->vertices)
		if (!stuck && !map_get_pointer(&done, vertex))
			stuck = vertex;
	while (stuck && map_add_pointer(&passed, stuck))
		stuck = awaited_by(stuck, &done);
	return stuck;
}

static void check_precedence(const struct iml *iml, const struct iml_vertex *step)
{
	const char *begins = xml_attr(step->node, "startTime");
	SCOPED(list) before = { 0 };
	struct logic_time start, end;

	if (!logic_time_parse(begins, iml->format, &start))
		return;
	iml_find_steps(step, IML_BACKWARDS, &before);
	list_each (const struct xml_node, earlier, &before) {
		const char *ends = xml_attr(earlier, "endTime");

		if (!logic_time_parse(ends, start.format, &end) || end.seconds <= start.seconds)
			continue;
		report(iml->survey->checker, RULE_IML_PRECEDENCE, step->node,
		       "the step starts at %s; expected it to wait for '%s', which ends at %s",
		       begins, name_of(earlier), ends);
		return;
	}
}

static void check_chart(const struct iml *iml)
{
	const struct iml_vertex *cycle = find_cycle(&iml->graph);

	if (cycle)
		report(iml->survey->checker, RULE_IML_SEQUENCE, cycle->node,
		       "the arrows lead back here; expected no cycle");
	else
		list_each (const struct iml_vertex, vertex, &iml->graph.vertices)
			check_precedence(iml, vertex);
}

static bool continues_lane(const struct iml *iml, const struct iml_vertex *step,
			   const struct xml_node *resource)
{
	SCOPED(list) before = { 0 };

	iml_find_steps(step, IML_BACKWARDS, &before);
	list_each (const struct xml_node, earlier, &before)
		if (iml_resource_of(&iml->graph, earlier) == resource)
			return true;
	return false;
}

static void check_lifelines(const struct iml *iml)
{
	SCOPED(map) used = { 0 };
	SCOPED(map) begun = { 0 };

	list_each (const struct iml_vertex, step, &iml->graph.vertices) {
		const struct xml_node *resource = iml_resource_of(&iml->graph, step->node);

		if (!resource)
			continue;
		map_add_pointer(&used, resource);
		if (!continues_lane(iml, step, resource) && !map_add_pointer(&begun, resource))
			report(iml->survey->checker, RULE_IML_LIFELINE, step->node,
			       "the lifeline of '%s' begins anew; expected a transition from its previous step",
			       name_of(resource));
	}
	/* The standard's own examples tie no step to any resource. */
	xml_each_named (resource, iml->body, "Resource")
		if (used.count && !map_get_pointer(&used, resource))
			report(iml->survey->checker, RULE_IML_LIFELINE, resource,
			       "the resource has no lifeline; expected a step with one of its statuses");
}

/* Each stage takes for granted what the one before it checks. */
static void check_structure(const struct iml *iml)
{
	size_t before = finding_count(iml);

	list_each (const struct iml_vertex, vertex, &iml->graph.vertices)
		check_links(iml, vertex);
	if (finding_count(iml) > before)
		return;
	if (iml->is_chart)
		check_chart(iml);
	else
		check_lifelines(iml);
}

void survey_iml(struct survey *survey, const struct xml_node *body, const char *kind)
{
	bool is_timing = text_equal(kind, "timing"), is_plain = text_equal(kind, "iml");
	SCOPED(iml) iml = { .survey = survey,
			    .body = body,
			    .format = logic_time_format_of(body),
			    .is_chart = !is_timing && !is_plain };

	iml_graph_read(&iml.graph, body);
	xml_each_child (node, body)
		check_times(&iml, node);
	if (!is_plain && !xml_child(body, "TimeInformation"))
		report(survey->checker, RULE_LOGIC_SCHEMA, body,
		       "the model has no time scale; expected <TimeInformation>");
	if (is_timing && !xml_child(body, "Resource")) {
		report(survey->checker, RULE_LOGIC_SCHEMA, body,
		       "the timing diagram has no lane; expected a <Resource>");
		return;
	}

	size_t before = finding_count(&iml);

	xml_each_child (node, body)
		check_referents(&iml, node);
	if (!is_plain && finding_count(&iml) == before && !map_get_pointer(&survey->miswired, body))
		check_structure(&iml);
}
