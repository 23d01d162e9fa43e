#include "amlfs/caex/network.h"

#include <strings.h>

#include "amlfs/caex/inherit.h"
#include "amlfs/caex/plant.h"

/* What an element's roles make it. Add a layer to one of the first three to get its own. */
enum trait {
	DEVICE = 0,
	CONNECTION = DEVICE + LAYER_COUNT,
	NETWORK = CONNECTION + LAYER_COUNT,
	PACKAGE = NETWORK + LAYER_COUNT,
	APC_DEVICE,
	APC_INTERFACE,
	APC_PORT,
	APC_IO_SYSTEM,
	TRAIT_COUNT
};

static const char *const trait_roles[TRAIT_COUNT] = {
	"PhysicalDevice",	"LogicalDevice",   "PhysicalConnection",
	"LogicalConnection",	"PhysicalNetwork", "LogicalNetwork",
	"CommunicationPackage", "Device",	   "CommunicationInterface",
	"CommunicationPort",	"IoSystem",
};

struct reader {
	struct networks *networks;
	struct map traits;  /* a set of bits, by element or role class */
	struct map by_node; /* struct network */
};

static unsigned traits_of(struct reader *reader, const struct xml_node *node)
{
	unsigned *traits = map_get_pointer(&reader->traits, node);
	SCOPED(list) roles = { 0 };

	if (traits)
		return *traits;
	traits = arena_alloc(&reader->networks->arena, sizeof(*traits));
	map_put_pointer(&reader->traits, node, traits);
	if (node->kind == CAEX_ELEMENT)
		inherit_roles(node, &roles);
	list_each (const struct xml_node, role, &roles) {
		const struct xml_node *class = inherit_base(role);

		*traits |= class ? traits_of(reader, class) : 0;
	}
	for (unsigned i = 0; node->kind == CAEX_ROLE_CLASS && i < TRAIT_COUNT; i++)
		*traits |= (unsigned)inherit_is_a(node, trait_roles[i]) << i;
	return *traits;
}

static bool has(struct reader *reader, const struct xml_node *node, unsigned trait)
{
	return node && node->kind == CAEX_ELEMENT && (traits_of(reader, node) >> trait & 1);
}

static struct xml_node *nearest(struct reader *reader, struct xml_node *node, unsigned trait)
{
	while (node && !has(reader, node, trait))
		node = node->parent;
	return node;
}

static bool is_endpoint(const struct xml_node *interface, enum network_layer layer)
{
	return inherit_is_a(interface,
			    layer == LAYER_PHYSICAL ? "PhysicalEndPoint" : "LogicalEndPoint");
}

static bool is_network(struct reader *reader, const struct xml_node *element,
		       enum network_layer layer)
{
	return has(reader, element, NETWORK + layer) ||
	       (layer == LAYER_LOGICAL && has(reader, element, APC_IO_SYSTEM));
}

/* A cable of a library that ignores the standard's classes: two plugs, in a network. */
static bool is_plain_cable(struct reader *reader, const struct xml_node *element,
			   enum network_layer layer)
{
	size_t plugs = 0;

	if (!has(reader, element->parent, NETWORK + layer) || traits_of(reader, element) ||
	    caex_child(element, CAEX_ELEMENT))
		return false;
	caex_each (interface, element, CAEX_INTERFACE) {
		if (is_endpoint(interface, LAYER_PHYSICAL) || is_endpoint(interface, LAYER_LOGICAL))
			return false;
		plugs++;
	}
	return plugs == 2;
}

static bool is_connection(struct reader *reader, const struct xml_node *element,
			  enum network_layer layer)
{
	return has(reader, element, CONNECTION + layer) || is_plain_cable(reader, element, layer);
}

/* An endpoint of a device, as opposed to an end of a connection or bus. */
static bool is_port(struct reader *reader, const struct xml_node *interface,
		    enum network_layer layer)
{
	const struct xml_node *owner = plant_owner(interface);

	return owner && is_endpoint(interface, layer) && !has(reader, owner, CONNECTION + layer) &&
	       !is_network(reader, owner, layer);
}

/* What a connection ends on is a port, whatever its class, unless it is known to be none. */
static bool takes_plug(struct reader *reader, const struct xml_node *interface,
		       enum network_layer layer)
{
	const struct xml_node *owner = plant_owner(interface);

	if (is_endpoint(interface, LAYER_PHYSICAL) || is_endpoint(interface, LAYER_LOGICAL))
		return is_port(reader, interface, layer);
	for (enum network_layer any = 0; owner && any < LAYER_COUNT; any++)
		if (is_connection(reader, owner, any) || is_network(reader, owner, any))
			return false;
	return owner;
}

/* Libraries that do not derive from the standard's roles still call theirs "PortList" or the like.
 */
static bool is_port_list(const struct xml_node *element)
{
	static const char *const endings[] = { "portlist", "endpointlist" };
	SCOPED(list) roles = { 0 };

	inherit_roles(element, &roles);
	list_each (const struct xml_node, role, &roles) {
		const char *path = reference_text(role, SLOT_CLASS);

		for (size_t i = 0; i < COUNT_OF(endings); i++)
			if (strlen(path) >= strlen(endings[i]) &&
			    strcasecmp(path + strlen(path) - strlen(endings[i]), endings[i]) == 0)
				return true;
	}
	return inherit_has_role(element, "PhysicalEndpointlist") ||
	       inherit_has_role(element, "LogicalEndpointlist");
}

/* What stands for the device of a port, where no role marks one. */
static struct xml_node *holder_of_port(struct xml_node *owner)
{
	return owner->parent->kind == CAEX_ELEMENT && is_port_list(owner) ? owner->parent : owner;
}

/* AR APC has no links for this: a node runs over the ports of the interface that holds it. */
static void map_to_ports(struct reader *reader, struct endpoint *endpoint)
{
	const struct xml_node *adapter = nearest(reader, endpoint->node, APC_INTERFACE);
	SCOPED(list) peers = { 0 };

	plant_peers(endpoint->interface, &peers);
	list_each (const struct xml_node, peer, &peers)
		if (is_port(reader, peer, LAYER_PHYSICAL))
			list_add(&endpoint->mapped, peer);
	caex_each (port, adapter, CAEX_ELEMENT)
		if (has(reader, port, APC_PORT))
			list_add(&endpoint->mapped, port);
}

static struct endpoint *endpoint_of(struct reader *reader, struct xml_node *interface,
				    enum network_layer layer)
{
	struct endpoint *endpoint = map_get_pointer(&reader->networks->endpoints, interface);

	if (endpoint)
		return endpoint;

	struct xml_node *owner = plant_owner(interface);
	struct xml_node *node = nearest(reader, owner, DEVICE + layer);
	struct xml_node *station = nearest(reader, owner, APC_DEVICE);
	struct xml_node *host = station ? station : nearest(reader, owner, DEVICE + LAYER_PHYSICAL);

	endpoint = arena_alloc(&reader->networks->arena, sizeof(*endpoint));
	endpoint->interface = interface;
	endpoint->node = node ? node : holder_of_port(owner);
	endpoint->device = host ? host : endpoint->node;
	/* AR APC gives all interfaces of a kind one name. */
	endpoint->name = caex_name(station ? owner : interface);
	if (layer == LAYER_LOGICAL)
		map_to_ports(reader, endpoint);
	map_put_pointer(&reader->networks->endpoints, interface, endpoint);
	return endpoint;
}

static struct network *network_of(struct reader *reader, struct xml_node *node,
				  enum network_layer layer)
{
	uint64_t key = hash_mix((uintptr_t)node, layer);
	struct network *network = map_get_number(&reader->by_node, key);

	if (network)
		return network;
	network = arena_alloc(&reader->networks->arena, sizeof(*network));
	network->node = node;
	network->layer = layer;
	map_put_number(&reader->by_node, key, network);
	list_add(&reader->networks->all, network);
	return network;
}

static struct connection *add_connection(struct reader *reader, struct network *network,
					 struct xml_node *node)
{
	struct connection *connection = arena_alloc(&reader->networks->arena, sizeof(*connection));

	connection->node = node;
	list_add(&network->connections, connection);
	return connection;
}

static bool has_ends(const struct xml_node *element, enum network_layer layer)
{
	caex_each (interface, element, CAEX_INTERFACE)
		if (is_endpoint(interface, layer))
			return true;
	return false;
}

/* A connection element, or a network that has ends of its own and so is a bus. */
static void read_connection(struct reader *reader, struct network *network,
			    struct xml_node *element)
{
	struct connection *connection = add_connection(reader, network, element);
	enum network_layer layer = network->layer;
	bool has_standard_ends = has_ends(element, layer);
	SCOPED(list) peers = { 0 };
	SCOPED(map) seen = { 0 };

	caex_each (end, element, CAEX_INTERFACE) {
		if (has_standard_ends && !is_endpoint(end, layer))
			continue;
		/* An IO system lies within its controller, which takes part without a link. */
		if (has(reader, element, APC_IO_SYSTEM))
			list_add(&connection->endpoints, endpoint_of(reader, end, layer));
		plant_peers(end, &peers);
	}
	list_each (struct xml_node, peer, &peers)
		if (map_add_pointer(&seen, peer) && takes_plug(reader, peer, layer))
			list_add(&connection->endpoints, endpoint_of(reader, peer, layer));
	caex_each (child, element, CAEX_ELEMENT)
		if (has(reader, child, PACKAGE))
			list_add(&connection->packages, child);
}

static void read_element(struct reader *reader, struct xml_node *element, enum network_layer layer)
{
	if (is_network(reader, element, layer)) {
		struct network *network = network_of(reader, element, layer);

		if (has_ends(element, layer))
			read_connection(reader, network, element);
	} else if (is_connection(reader, element, layer)) {
		struct xml_node *holder = nearest(reader, element, NETWORK + layer);

		read_connection(reader, network_of(reader, holder, layer), element);
	}
}

static void read_link(struct reader *reader, struct xml_node *link)
{
	struct xml_node *a = reference_target(link, SLOT_A), *b = reference_target(link, SLOT_B);

	for (enum network_layer layer = 0; a != b && layer < LAYER_COUNT; layer++) {
		if (!is_port(reader, a, layer) || !is_port(reader, b, layer))
			continue;

		struct xml_node *holder = nearest(reader, link, NETWORK + layer);
		struct connection *connection =
			add_connection(reader, network_of(reader, holder, layer), link);

		list_add(&connection->endpoints, endpoint_of(reader, a, layer));
		list_add(&connection->endpoints, endpoint_of(reader, b, layer));
	}
}

static void gather_endpoints(struct network *network)
{
	SCOPED(map) seen = { 0 };

	list_each (const struct connection, connection, &network->connections)
		list_each (const struct endpoint, endpoint, &connection->endpoints)
			if (map_add_pointer(&seen, endpoint))
				list_add(&network->endpoints, endpoint);
}

void networks_read(struct networks *networks, const struct project *project)
{
	struct reader reader = { .networks = networks };
	SCOPED(list) elements = { 0 };
	SCOPED(list) links = { 0 };

	plant_collect(project, CAEX_ELEMENT, &elements);
	plant_collect(project, CAEX_LINK, &links);
	list_each (struct xml_node, element, &elements)
		for (enum network_layer layer = 0; layer < LAYER_COUNT; layer++)
			read_element(&reader, element, layer);
	list_each (struct xml_node, link, &links)
		read_link(&reader, link);
	list_each (struct network, network, &networks->all)
		gather_endpoints(network);
	map_release(&reader.traits);
	map_release(&reader.by_node);
}

void networks_release(struct networks *networks)
{
	list_each (struct network, network, &networks->all) {
		list_each (struct connection, connection, &network->connections) {
			list_release(&connection->endpoints);
			list_release(&connection->packages);
		}
		list_release(&network->connections);
		list_release(&network->endpoints);
	}
	map_each (slot, &networks->endpoints)
		list_release(&((struct endpoint *)slot->value)->mapped);
	list_release(&networks->all);
	map_release(&networks->endpoints);
	arena_release(&networks->arena);
}

const char *network_layer_name(enum network_layer layer)
{
	return layer == LAYER_PHYSICAL ? "physical" : "logical";
}

const char *network_setting(const struct xml_node *interface, const char *name)
{
	const char *value = inherit_value(interface, name);
	const struct xml_node *holder = plant_owner(interface);

	if (!value && is_port_list(holder)) {
		value = inherit_value(holder, name);
		holder = holder->parent;
	}
	return value ? value : inherit_value(holder, name);
}

const char *network_address(const struct xml_node *interface)
{
	const char *address = network_setting(interface, "NetworkAddress");

	return address ? address : network_setting(interface, "Address");
}

void network_package_fields(const struct xml_node *package, struct list *fields)
{
	caex_each (interface, package, CAEX_INTERFACE)
		if (inherit_is_a(interface, "DatagrammObject"))
			list_add(fields, interface);
}
