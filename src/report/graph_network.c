/*
 * The networks: devices as boxes, joined by connections; physical ones solid,
 * logical ones dashed.
 */
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/network.h"
#include "amlfs/report/graph.h"
#include "dot.h"
#include "levels.h"

enum {
	CROWD = 30,	 /* with more connections than this, the picture is made compact */
	SHORT_LABEL = 20 /* bytes; longer names of two ends get a line each */
};

static const struct {
	const char *line, *hub;
} styles[LAYER_COUNT] = {
	[LAYER_PHYSICAL] = { "dir=none, penwidth=1.6, color=\"#2e7d4f\"",
			     "shape=ellipse, style=filled, color=\"#2e7d4f\", fillcolor=\"#e2f3e8\"" },
	[LAYER_LOGICAL] = { "dir=none, style=dashed, color=\"#b0621a\"",
			    "shape=ellipse, style=filled, color=\"#b0621a\", fillcolor=\"#fdf0e0\"" },
};

struct picture {
	struct dot dot;
	struct map endpoints; /* a list of them, by device */
	struct map namesakes; /* by namesake_key(): the device, or for several the picture */
	struct buffer unconnected;
	bool is_compact;
	struct levels levels; /* of devices and connections, along the cables; only if compact */
};

static void picture_release(struct picture *picture)
{
	map_each (slot, &picture->endpoints)
		list_release(slot->value);
	map_release(&picture->endpoints);
	map_release(&picture->namesakes);
	buffer_release(&picture->unconnected);
	levels_release(&picture->levels);
	dot_release(&picture->dot);
}

static bool touches(const struct connection *connection, const struct xml_node *top)
{
	list_each (const struct endpoint, endpoint, &connection->endpoints)
		if (xml_contains(top, endpoint->interface) || xml_contains(endpoint->device, top))
			return true;
	return top->kind == CAEX_FILE || xml_contains(top, connection->node);
}

static uint64_t namesake_key(const struct xml_node *device, const struct xml_node *holder)
{
	return hash_mix(hash_string(caex_name(device)), (uintptr_t)holder);
}

static void note_endpoint(struct picture *picture, const struct endpoint *endpoint)
{
	const struct xml_node *device = endpoint->device;
	struct list *endpoints = map_get_pointer(&picture->endpoints, device);

	if (!endpoints) {
		endpoints = arena_alloc(&picture->dot.strings, sizeof(*endpoints));
		map_put_pointer(&picture->endpoints, device, endpoints);
		for (const struct xml_node *holder = device; holder; holder = holder->parent) {
			uint64_t key = namesake_key(device, holder);

			map_put_number(&picture->namesakes, key,
				       map_get_number(&picture->namesakes, key) ? (void *)picture
										: device);
		}
	}
	if (!list_has(endpoints, endpoint))
		list_add(endpoints, endpoint);
}

/* The largest part of the plant with no other device of this name, if there is such a device. */
static const struct xml_node *home_of(const struct picture *picture, const struct xml_node *device)
{
	for (const struct xml_node *node = device; node->parent; node = node->parent)
		if (map_get_number(&picture->namesakes, namesake_key(device, node->parent)) !=
		    device)
			return node;
	return device;
}

/* Addresses are in the box, because among many lines a long label seems to belong to any. */
static void draw_device(struct picture *picture, const struct xml_node *device)
{
	if (dot_knows(&picture->dot, device))
		return;

	const struct list *endpoints = map_get_pointer(&picture->endpoints, device);
	const struct xml_node *home = home_of(picture, device);
	SCOPED(buffer) label = { 0 };

	buffer_printf(&label, "%s\n", caex_name(device));
	if (home != device)
		buffer_printf(&label, "in %s\n", caex_name(home));
	list_each (const struct endpoint, endpoint, endpoints) {
		const char *address = network_address(endpoint->interface);
		const char *name = network_setting(endpoint->interface, "ProfinetDeviceName");
		SCOPED_STRING line = xasprintf("\n%s%s%s\n", text_or(address, ""),
					       address && name ? "  " : "", text_or(name, ""));

		if ((address || name) && !strstr(label.data, line))
			buffer_puts(&label, line + 1);
	}
	dot_node(&picture->dot, device, buffer_string(&label), "");
}

/* A device with several addresses has each on its line too. */
static void add_endpoint(const struct picture *picture, struct buffer *label,
			 const struct endpoint *endpoint)
{
	const struct list *endpoints = map_get_pointer(&picture->endpoints, endpoint->device);
	const char *address = network_address(endpoint->interface);

	buffer_puts(label, endpoint->name);
	list_each (const struct endpoint, other, endpoints) {
		const char *another = address ? network_address(other->interface) : NULL;

		if (another && !text_equal(another, address)) {
			buffer_printf(label, "  %s", address);
			return;
		}
	}
}

/* A cable, or a bare link, between two devices needs no more than a line. */
static void draw_line(struct picture *picture, const struct network *network,
		      const struct connection *connection)
{
	const struct endpoint *a = connection->endpoints.items[0],
			      *b = connection->endpoints.items[1];
	SCOPED(buffer) label = { 0 };

	if (connection->node->kind != CAEX_LINK)
		buffer_printf(&label, "%s\n", caex_name(connection->node));
	add_endpoint(picture, &label, a);
	buffer_puts(&label, strlen(a->name) + strlen(b->name) > SHORT_LABEL ? " –\n" : " – ");
	add_endpoint(picture, &label, b);
	draw_device(picture, a->device);
	draw_device(picture, b->device);
	dot_edge(&picture->dot, a->device, b->device, label.data, styles[network->layer].line);
}

static bool is_further_out(const struct picture *picture, const void *a, const void *b)
{
	return levels_of(&picture->levels, a) > levels_of(&picture->levels, b);
}

/* The cables alone decide where a device stands, and spread from the middle of the network. */
static void draw_compact_line(struct picture *picture, const struct network *network,
			      const struct connection *connection)
{
	const struct endpoint *a = connection->endpoints.items[0],
			      *b = connection->endpoints.items[1];
	bool is_reversed = is_further_out(picture, a->device, b->device);
	bool is_passive = network->layer != LAYER_PHYSICAL &&
			  levels_of(&picture->levels, a->device) &&
			  levels_of(&picture->levels, b->device);
	SCOPED_STRING style = xasprintf("%s%s", styles[network->layer].line,
					is_passive ? ", constraint=false" : "");

	draw_device(picture, a->device);
	draw_device(picture, b->device);
	dot_edge(&picture->dot, is_reversed ? b->device : a->device,
		 is_reversed ? a->device : b->device, NULL, style);
}

static void draw_hub(struct picture *picture, const struct network *network,
		     const struct connection *connection)
{
	const char *type = inherit_value(connection->node, "Type");
	SCOPED(buffer) title = { 0 };

	buffer_puts(&title, caex_name(connection->node));
	if (type)
		buffer_printf(&title, "\n%s", type);
	list_each (const struct xml_node, package, &connection->packages)
		buffer_printf(&title, "\n[%s]", caex_name(package));
	dot_node(&picture->dot, connection, buffer_string(&title), styles[network->layer].hub);
	list_each (const struct endpoint, endpoint, &connection->endpoints) {
		SCOPED(buffer) label = { 0 };
		/*
		 * The first stands on the left, so that a controller faces its devices. A
		 * second bus of the same devices goes beyond them, and its lines cross none.
		 */
		bool is_left = endpoint == connection->endpoints.items[0] ||
			       (connection->endpoints.count > 2 &&
				dot_knows(&picture->dot, endpoint->device));
		const void *device = endpoint->device, *hub = connection;

		if (levels_of(&picture->levels, hub))
			is_left = is_further_out(picture, hub, device);
		draw_device(picture, endpoint->device);
		add_endpoint(picture, &label, endpoint);
		dot_edge(&picture->dot, is_left ? device : hub, is_left ? hub : device,
			 buffer_string(&label), styles[network->layer].line);
	}
}

static void note_unconnected(struct picture *picture, const struct xml_node *node)
{
	buffer_printf(&picture->unconnected, "%s%s\n",
		      picture->unconnected.size ? "" : "Not connected:\n", caex_name(node));
}

static void draw_connection(struct picture *picture, const struct network *network,
			    const struct connection *connection)
{
	if (!connection->endpoints.count)
		note_unconnected(picture, connection->node);
	else if (connection->endpoints.count == 2 && connection->node != network->node &&
		 picture->is_compact)
		draw_compact_line(picture, network, connection);
	else if (connection->endpoints.count == 2 && connection->node != network->node &&
		 (network->layer == LAYER_PHYSICAL || connection->node->kind == CAEX_LINK))
		draw_line(picture, network, connection);
	else
		draw_hub(picture, network, connection);
}

static bool is_crowded(const struct networks *networks, const struct xml_node *top)
{
	size_t count = 0;

	list_each (const struct network, network, &networks->all)
		list_each (const struct connection, connection, &network->connections)
			count += connection->endpoints.count && touches(connection, top);
	return count > CROWD;
}

static void measure_cables(struct levels *levels, const struct networks *networks,
			   const struct xml_node *top)
{
	list_each (const struct network, network, &networks->all)
		list_each (const struct connection, connection, &network->connections)
			if (network->layer == LAYER_PHYSICAL && touches(connection, top))
				list_each (const struct endpoint, endpoint, &connection->endpoints)
					levels_join(levels, connection, endpoint->device);
	levels_measure(levels);
}

bool graph_networks(const struct project *project, const struct xml_node *top, struct buffer *out)
{
	SCOPED(networks) networks = { 0 };
	SCOPED(picture) picture = { .dot = { .out = out } };

	networks_read(&networks, project);
	list_each (const struct network, network, &networks.all)
		list_each (const struct endpoint, endpoint, &network->endpoints)
			note_endpoint(&picture, endpoint);
	picture.is_compact = is_crowded(&networks, top);
	dot_begin(&picture.dot, picture.is_compact ? "rankdir=LR, nodesep=0.1, ranksep=0.3"
						   : "rankdir=LR, nodesep=0.3, ranksep=0.4");
	if (picture.is_compact) {
		dot_set_nodes(&picture.dot, "height=0.25, margin=\"0.06,0.03\", fontsize=10");
		measure_cables(&picture.levels, &networks, top);
	}
	list_each (const struct network, network, &networks.all) {
		if (!network->connections.count && xml_contains(top, network->node))
			note_unconnected(&picture, network->node);
		list_each (const struct connection, connection, &network->connections)
			if (touches(connection, top))
				draw_connection(&picture, network, connection);
	}
	if (picture.unconnected.size)
		dot_note(&picture.dot, &picture.unconnected, picture.unconnected.data);
	dot_end(&picture.dot);
	return picture.dot.names.count;
}
