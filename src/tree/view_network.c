/* networks: each with its devices, endpoints and connections. */
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/network.h"
#include "amlfs/caex/plant.h"
#include "amlfs/tree/name.h"
#include "amlfs/tree/record.h"
#include "view.h"

static void add_if_set(struct buffer *out, const char *key, const char *value)
{
	if (value)
		record_add_line(out, NULL, key, value);
}

static void read_address(struct tree *tree, struct entry *entry, struct buffer *out)
{
	(void)tree;
	add_if_set(out, "address", network_address(entry->data));
	add_if_set(out, "mask", network_setting(entry->data, "SubnetMask"));
	add_if_set(out, "router", network_setting(entry->data, "RouterAddress"));
	add_if_set(out, "name", network_setting(entry->data, "ProfinetDeviceName"));
}

static void read_meta(struct tree *tree, struct entry *entry, struct buffer *out)
{
	(void)tree;
	record_add_line(out, NULL, "kind", network_layer_name(entry->network_layer));
	add_if_set(out, "type", inherit_value(entry->data, "Type"));
}

static const struct provider address_file = { .form = FORM_FILE, .read = read_address };
static const struct provider meta_file = { .form = FORM_FILE, .read = read_meta };

static char *endpoint_label(const struct endpoint *endpoint)
{
	return xasprintf("%s.%s", caex_name(endpoint->device), endpoint->name);
}

static struct entry *offer_endpoint(struct tree *tree, struct entry *endpoints,
				    const struct endpoint *endpoint)
{
	SCOPED_STRING label = endpoint_label(endpoint);
	struct entry *folder = view_folder(tree, endpoints, label);

	view_link(tree, folder, "device", endpoint->device);
	view_link(tree, folder, "node", endpoint->node);
	view_link(tree, folder, "interface", endpoint->interface);
	if (network_address(endpoint->interface) ||
	    network_setting(endpoint->interface, "ProfinetDeviceName"))
		tree_offer(tree, folder, "address", &address_file, endpoint->interface);
	list_each (struct xml_node, port, &endpoint->mapped)
		view_link_named(tree, tree_offer_folder(tree, folder, "ports"), caex_name(port),
				port);
	return folder;
}

static void offer_field(struct tree *tree, struct entry *fields, const struct xml_node *field)
{
	struct entry *folder = view_folder(tree, fields, caex_name(field));
	SCOPED(list) variables = { 0 };

	plant_peers(field, &variables);
	list_each (struct xml_node, variable, &variables) {
		const struct xml_node *owner = plant_owner(variable);
		SCOPED_STRING label =
			xasprintf("%s.%s", owner ? caex_name(owner) : "", caex_name(variable));

		view_link_named(tree, folder, label, variable);
	}
}

static void offer_package(struct tree *tree, struct entry *packages, struct xml_node *package)
{
	struct entry *folder = view_folder(tree, packages, caex_name(package));
	SCOPED(list) fields = { 0 };

	view_link(tree, folder, "element", package);
	network_package_fields(package, &fields);
	list_each (const struct xml_node, field, &fields)
		offer_field(tree, tree_offer_folder(tree, folder, "variables"), field);
}

static void read_end(struct tree *tree, struct entry *entry, struct buffer *out)
{
	(void)tree;
	entry_add_relative(out, entry->parent, entry->data);
}

/* `places` has the folder of each endpoint. */
static void offer_connection(struct tree *tree, struct entry *connections,
			     const struct connection *connection, const struct map *places)
{
	static const struct provider end_link = { .form = FORM_SYMLINK, .read = read_end };
	struct entry *folder = view_folder(tree, connections, caex_name(connection->node));
	struct entry *ends = tree_offer_folder(tree, folder, "ends");

	view_link(tree, folder, connection->node->kind == CAEX_LINK ? "link" : "element",
		  connection->node);
	list_each (const struct endpoint, endpoint, &connection->endpoints) {
		struct entry *place = map_get_pointer(places, endpoint);

		tree_offer(tree, ends, place->name, &end_link, place);
	}
	list_each (struct xml_node, package, &connection->packages)
		offer_package(tree, tree_offer_folder(tree, folder, "packages"), package);
}

static void offer_network(struct tree *tree, struct entry *folder, const struct network *network)
{
	SCOPED(map) places = { 0 };
	SCOPED(map) seen = { 0 };

	tree_offer(tree, folder, META_NAME, &meta_file, network->node)->network_layer =
		network->layer;
	view_link(tree, folder, "element", network->node);

	struct entry *devices = tree_offer_folder(tree, folder, "devices");
	struct entry *endpoints = tree_offer_folder(tree, folder, "endpoints");
	struct entry *connections = tree_offer_folder(tree, folder, "connections");

	list_each (const struct endpoint, endpoint, &network->endpoints) {
		if (map_add_pointer(&seen, endpoint->device))
			view_link_named(tree, devices, caex_name(endpoint->device),
					endpoint->device);
		map_put_pointer(&places, endpoint, offer_endpoint(tree, endpoints, endpoint));
	}
	list_each (const struct connection, connection, &network->connections)
		offer_connection(tree, connections, connection, &places);
}

void view_fill_networks(struct tree *tree, struct entry *view)
{
	static const char *const unnamed[LAYER_COUNT] = { "@physical", "@logical" };
	SCOPED(networks) networks = { 0 };

	networks_read(&networks, tree->project);
	list_each (const struct network, network, &networks.all)
		if (!network->node)
			offer_network(tree, tree_offer_folder(tree, view, unnamed[network->layer]),
				      network);
	list_each (const struct network, network, &networks.all)
		if (network->node)
			offer_network(tree, view_folder(tree, view, caex_name(network->node)),
				      network);
}
