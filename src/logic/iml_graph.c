/* The wiring of an IML body, and its references by uuid. */
#include "amlfs/base/guid.h"
#include "amlfs/logic/iml.h"

static void index_uuids(struct iml_graph *graph, const struct xml_node *body)
{
	xml_each_below (node, body) {
		const char *uuid = xml_attr(node, "uuid");

		if (uuid && !map_get_number(&graph->by_uuid, id_hash(uuid)))
			map_put_number(&graph->by_uuid, id_hash(uuid), node);
	}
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
static void connect_vertices(const struct iml_graph *graph)
{
	SCOPED(map) owners = { 0 };
	uint64_t port = 0;

	list_each (struct iml_vertex, vertex, &graph->vertices)
		xml_each_below (node, vertex->node)
			if (port_number(node, "connectionPointOutId", &port) &&
			    !map_get_number(&owners, port))
				map_put_number(&owners, port, vertex);
	list_each (struct iml_vertex, vertex, &graph->vertices) {
		xml_each_below (node, vertex->node) {
			struct iml_vertex *source =
				port_number(node, "refConnectionPointOutId", &port)
					? map_get_number(&owners, port)
					: NULL;

			if (!source)
				continue;
			list_add(&vertex->links[IML_BACKWARDS], source);
			list_add(&source->links[IML_FORWARDS], vertex);
		}
	}
}

void iml_graph_read(struct iml_graph *graph, const struct xml_node *body)
{
	xml_each_child (node, body) {
		struct iml_vertex *vertex = xcalloc(1, sizeof(*vertex));

		vertex->node = node;
		list_add(&graph->vertices, vertex);
	}
	index_uuids(graph, body);
	connect_vertices(graph);
}

void iml_graph_release(struct iml_graph *graph)
{
	list_each (struct iml_vertex, vertex, &graph->vertices) {
		list_release(&vertex->links[IML_BACKWARDS]);
		list_release(&vertex->links[IML_FORWARDS]);
	}
	list_free_items(&graph->vertices);
	map_release(&graph->by_uuid);
}

const char *iml_model_type(const char *kind)
{
	if (text_equal(kind, "gantt"))
		return "GanttChart";
	if (text_equal(kind, "network"))
		return "ActivityOnNodeNetwork";
	return text_equal(kind, "timing") ? "TimingDiagram" : NULL;
}

void iml_find_steps(const struct iml_vertex *start, enum iml_way way, struct list *steps)
{
	SCOPED(list) pending = { 0 };
	SCOPED(map) seen = { 0 };

	list_add(&pending, start);
	list_each (const struct iml_vertex, vertex, &pending) {
		list_each (const struct iml_vertex, other, &vertex->links[way]) {
			if (!map_add_pointer(&seen, other))
				continue;
			if (xml_is(other->node, "IMLStep"))
				list_add(steps, other->node);
			else
				list_add(&pending, other);
		}
	}
}

const struct xml_node *iml_referent(const struct iml_graph *graph, const char *uuid,
				    const char *local)
{
	const struct xml_node *node = uuid ? map_get_number(&graph->by_uuid, id_hash(uuid)) : NULL;

	return xml_is(node, local) && id_equal(xml_attr(node, "uuid"), uuid) ? node : NULL;
}

const char *iml_status_id(const struct xml_node *step, enum iml_way end)
{
	if (end == IML_BACKWARDS)
		return xml_attr(step, "refStartStatusId");
	return text_or(xml_attr(step, "refEndStatudId"), /* the schema's spelling */
		       xml_attr(step, "refEndStatusId"));
}

const struct xml_node *iml_resource_of(const struct iml_graph *graph, const struct xml_node *step)
{
	for (enum iml_way end = 0; end < IML_WAY_COUNT; end++) {
		const struct xml_node *status =
			iml_referent(graph, iml_status_id(step, end), "Status");

		if (status)
			return status->parent;
	}
	return NULL;
}
