/*
 * The networks: devices as boxes, joined by connections; physical ones solid,
 * logical ones dashed.
 */
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/network.h"
#include "amlfs/tree/graph.h"
#include "dot.h"

static const struct {
	const char *line, *hub;
} styles[LAYER_COUNT] = {
	[LAYER_PHYSICAL] = { "dir=none, penwidth=1.6, color=\"#2e7d4f\"",
			     "shape=ellipse, style=filled, color=\"#2e7d4f\", fillcolor=\"#e2f3e8\"" },
	[LAYER_LOGICAL] = { "dir=none, style=dashed, color=\"#b0621a\"",
			    "shape=ellipse, style=filled, color=\"#b0621a\", fillcolor=\"#fdf0e0\"" },
};

static bool touches(const struct connection *connection, const struct xml_node *top)
{
	list_each (const struct endpoint, endpoint, &connection->endpoints)
		if (xml_contains(top, endpoint->interface) || xml_contains(endpoint->device, top))
			return true;
	return top->kind == CAEX_FILE || xml_contains(top, connection->node);
}

static void draw_device(struct dot *dot, const struct endpoint *endpoint)
{
	if (!dot_knows(dot, endpoint->device))
		dot_node(dot, endpoint->device, caex_name(endpoint->device), "");
}

static void add_endpoint(struct buffer *label, const struct endpoint *endpoint)
{
	const char *address = network_address(endpoint->interface);
	const char *name = network_setting(endpoint->interface, "ProfinetDeviceName");

	buffer_puts(label, endpoint->name);
	if (address)
		buffer_printf(label, "  %s", address);
	if (name)
		buffer_printf(label, "  %s", name);
}

/* A cable, or a bare link, between two devices needs no more than a line. */
static void draw_line(struct dot *dot, const struct network *network,
		      const struct connection *connection)
{
	const struct endpoint *a = connection->endpoints.items[0],
			      *b = connection->endpoints.items[1];
	SCOPED(buffer) label = { 0 };

	if (connection->node->kind != CAEX_LINK)
		buffer_printf(&label, "%s\n", caex_name(connection->node));
	add_endpoint(&label, a);
	buffer_puts(&label, " – ");
	add_endpoint(&label, b);
	draw_device(dot, a);
	draw_device(dot, b);
	dot_edge(dot, a->device, b->device, label.data, styles[network->layer].line);
}

static void draw_hub(struct dot *dot, const struct network *network,
		     const struct connection *connection)
{
	const char *type = inherit_value(connection->node, "Type");
	SCOPED(buffer) title = { 0 };

	buffer_puts(&title, caex_name(connection->node));
	if (type)
		buffer_printf(&title, "\n%s", type);
	list_each (const struct xml_node, package, &connection->packages)
		buffer_printf(&title, "\n[%s]", caex_name(package));
	dot_node(dot, connection, buffer_string(&title), styles[network->layer].hub);
	list_each (const struct endpoint, endpoint, &connection->endpoints) {
		SCOPED(buffer) label = { 0 };
		/*
		 * The first stands on the left, so that a controller faces its devices. A
		 * second bus of the same devices goes beyond them, and its lines cross none.
		 */
		bool is_left =
			endpoint == connection->endpoints.items[0] ||
			(connection->endpoints.count > 2 && dot_knows(dot, endpoint->device));
		const void *device = endpoint->device, *hub = connection;

		draw_device(dot, endpoint);
		add_endpoint(&label, endpoint);
		dot_edge(dot, is_left ? device : hub, is_left ? hub : device, buffer_string(&label),
			 styles[network->layer].line);
	}
}

static void draw_connection(struct dot *dot, const struct network *network,
			    const struct connection *connection)
{
	if (connection->endpoints.count == 2 && connection->node != network->node &&
	    (network->layer == LAYER_PHYSICAL || connection->node->kind == CAEX_LINK))
		draw_line(dot, network, connection);
	else
		draw_hub(dot, network, connection);
}

bool graph_networks(const struct project *project, const struct xml_node *top, struct buffer *out)
{
	SCOPED(networks) networks = { 0 };
	SCOPED(dot) dot = { .out = out };

	networks_read(&networks, project);
	dot_begin(&dot, "rankdir=LR, nodesep=0.3, ranksep=0.4");
	list_each (const struct network, network, &networks.all) {
		if (!network->connections.count && xml_contains(top, network->node))
			dot_node(&dot, network, caex_name(network->node),
				 styles[network->layer].hub);
		list_each (const struct connection, connection, &network->connections)
			if (touches(connection, top))
				draw_connection(&dot, network, connection);
	}
	dot_end(&dot);
	return dot.names.count;
}
