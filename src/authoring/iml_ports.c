#include "iml_ports.h"

#include <inttypes.h>

#define PORT "connectionPointOutId"
#define SOURCE "refConnectionPointOutId"

static uint64_t number_of(const struct xml_node *node, const char *attribute)
{
	return strtoull(text_or(xml_attr(node, attribute), ""), NULL, 10);
}

void iml_wiring_open(struct iml_wiring *wiring, struct xml_log *log, struct xml_node *body)
{
	SCOPED_STRING type = text_trimmed(text_or(xml_attr(body, "logicModelType"), ""));

	*wiring = (struct iml_wiring){ .log = log, .body = body };
	wiring->is_chart = strcasecmp(type, "GanttChart") == 0 ||
			   strcasecmp(type, "ActivityOnNodeNetwork") == 0;
	iml_graph_read(&wiring->graph, body);
	list_each (struct iml_vertex, vertex, &wiring->graph.vertices)
		map_put_pointer(&wiring->vertices, vertex->node, vertex);
	xml_each_below (node, body) {
		uint64_t number = number_of(node, xml_attr(node, PORT) ? PORT : SOURCE);

		if (number > wiring->last_port)
			wiring->last_port = number;
		if (xml_is(node, "ConnectionPointOut"))
			wiring->iec_node = node;
	}
}

void iml_wiring_release(struct iml_wiring *wiring)
{
	iml_graph_release(&wiring->graph);
	map_release(&wiring->vertices);
	map_release(&wiring->spare);
	list_release(&wiring->touched);
}

/* Ports are in the namespace of IEC 61131-10, and come before a condition. */
static struct xml_node *add_port(struct iml_wiring *wiring, struct xml_node *owner,
				 const char *local)
{
	struct xml_node *port = NULL, *before = owner->first;
	bool is_input = text_equal(local, "ConnectionPointIn");
	struct diag ignored;

	if (!wiring->iec_node && !xml_parse_fragment(xml_owner(owner), "<ConnectionPointOut/>",
						     IEC_61131_10_NAMESPACE, &port, &ignored))
		wiring->iec_node = port;
	port = xml_new_element(wiring->iec_node ? wiring->iec_node : owner, local);
	while (before && !xml_is(before, "Condition") &&
	       !xml_is(before, "ConnectionPointOutAction") &&
	       !(is_input && xml_is(before, "ConnectionPointOut")))
		before = before->next;
	xml_place(wiring->log, port, owner, before);
	xml_fit_namespaces(wiring->log, port, NULL);
	return port;
}

static const struct xml_node *connection_to(const struct iml_wiring *wiring,
					    const struct xml_node *port,
					    const struct iml_vertex *to)
{
	xml_each_below (node, to->node)
		if (xml_attr(node, SOURCE) && number_of(node, SOURCE) == number_of(port, PORT) &&
		    !map_get_pointer(&wiring->spare, node))
			return node;
	return NULL;
}

static bool is_used(const struct iml_wiring *wiring, const struct iml_vertex *from,
		    const struct xml_node *port)
{
	list_each (const struct iml_vertex, to, &from->links[IML_FORWARDS])
		if (connection_to(wiring, port, to))
			return true;
	return false;
}

/* A fork has one port for each branch. */
static const char *port_number_of(struct iml_wiring *wiring, const struct iml_vertex *from)
{
	xml_each_named (port, from->node, "ConnectionPointOut")
		if (xml_attr(port, PORT) &&
		    (!xml_is(from->node, IML_FORK) || !is_used(wiring, from, port)))
			return xml_attr(port, PORT);

	struct xml_node *port = add_port(wiring, from->node, "ConnectionPointOut");
	SCOPED_STRING number = xasprintf("%" PRIu64, ++wiring->last_port);

	xml_set_attr(wiring->log, port, PORT, number);
	return xml_attr(port, PORT);
}

/* So has a join. */
static struct xml_node *free_connection_of(struct iml_wiring *wiring, const struct iml_vertex *to)
{
	xml_each_below (node, to->node) {
		if (map_get_pointer(&wiring->spare, node)) {
			map_remove_number(&wiring->spare, (uintptr_t)node);
			return node;
		}
	}

	struct xml_node *port = xml_child(to->node, "ConnectionPointIn");

	if (!port || xml_is(to->node, IML_JOIN))
		port = add_port(wiring, to->node, "ConnectionPointIn");

	struct xml_node *connection = xml_new_element(port, "Connection");

	xml_place(wiring->log, connection, port, NULL);
	return connection;
}

void iml_link(struct iml_wiring *wiring, struct iml_vertex *from, struct iml_vertex *to)
{
	const char *number = port_number_of(wiring, from);

	xml_set_attr(wiring->log, free_connection_of(wiring, to), SOURCE, number);
	list_add(&from->links[IML_FORWARDS], to);
	list_add(&to->links[IML_BACKWARDS], from);
	list_add(&wiring->touched, from);
	list_add(&wiring->touched, to);
}

void iml_unlink(struct iml_wiring *wiring, struct iml_vertex *from, struct iml_vertex *to)
{
	xml_each_below (port, from->node) {
		const struct xml_node *connection =
			xml_attr(port, PORT) ? connection_to(wiring, port, to) : NULL;

		if (connection) {
			map_add_pointer(&wiring->spare, connection);
			break;
		}
	}
	list_remove(&from->links[IML_FORWARDS], to);
	list_remove(&to->links[IML_BACKWARDS], from);
	list_add(&wiring->touched, from);
	list_add(&wiring->touched, to);
}

static void drop_unused_ports(struct iml_wiring *wiring, const struct iml_vertex *vertex)
{
	SCOPED(list) unused = { 0 };

	xml_each_named (port, vertex->node, "ConnectionPointOut")
		if (!is_used(wiring, vertex, port))
			list_add(&unused, port);
	xml_each_named (port, vertex->node, "ConnectionPointIn") {
		size_t mark = unused.count, kept = 0;

		xml_each_named (connection, port, "Connection") {
			if (map_get_pointer(&wiring->spare, connection))
				list_add(&unused, connection);
			else
				kept++;
		}
		if (!kept && unused.count > mark)
			list_add(&unused, port);
	}
	list_each (struct xml_node, node, &unused)
		xml_place(wiring->log, node, NULL, NULL);
}

void iml_wiring_finish(struct iml_wiring *wiring)
{
	list_each (const struct iml_vertex, vertex, &wiring->touched)
		if (vertex->node->parent)
			drop_unused_ports(wiring, vertex);
	list_release(&wiring->touched);
}
