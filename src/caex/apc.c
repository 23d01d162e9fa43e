/* The objects of a hardware export, and how they belong together. */
#include "amlfs/caex/apc.h"

#include <strings.h>

#include "amlfs/caex/inherit.h"
#include "amlfs/caex/plant.h"

/* How the name of each of its libraries begins. */
#define LIBRARY "AutomationProjectConfiguration"
#define ORDER_NUMBER "OrderNumber:"

static const char *const class_names[] = {
	[APC_PROJECT] = "AutomationProject",
	[APC_STATION] = "Device",
	[APC_ITEM] = "DeviceItem",
	[APC_ADAPTER] = "CommunicationInterface",
	[APC_PORT] = "CommunicationPort",
	[APC_NODE] = "Node",
	[APC_SUBNET] = "Subnet",
	[APC_IO_SYSTEM] = "IoSystem",
	[APC_TAG_FOLDER] = "TagUserFolder",
	[APC_TAG_TABLE] = "TagTable",
	[APC_TAG] = "Tag",
	[APC_CHANNEL] = "Channel",
};

static bool is_apc_class(const struct xml_node *node)
{
	while (caex_is_class(node->kind) && node->parent)
		node = node->parent;
	return caex_is_library(node->kind) && text_starts_with(caex_name(node), LIBRARY);
}

/* The name of the nearest class of AR APC that a role or interface derives from; or NULL. */
static const char *class_name_of(const struct xml_node *node)
{
	for (size_t length = 0; length < INHERIT_LIMIT; length++) {
		const struct xml_node *base = inherit_base(node);

		/* The path still tells, if it leads into a file that is absent. */
		if (!base) {
			const char *path = reference_text(node, SLOT_CLASS);

			return strstr(path, LIBRARY) ? text_after_last(path, '/') : NULL;
		}
		if (is_apc_class(base))
			return caex_name(base);
		node = base;
	}
	return NULL;
}

static enum apc_kind kind_by_class(const struct xml_node *node)
{
	const char *name = class_name_of(node);

	for (size_t kind = APC_PROJECT; name && kind < COUNT_OF(class_names); kind++)
		if (text_equal(name, class_names[kind]))
			return kind;
	return APC_NONE;
}

enum apc_kind apc_kind_of(const struct xml_node *node)
{
	SCOPED(list) roles = { 0 };
	enum apc_kind kind = APC_NONE;

	if (node && node->kind == CAEX_INTERFACE)
		return kind_by_class(node);
	if (node && node->kind == CAEX_ELEMENT)
		inherit_roles(node, &roles);
	list_each (const struct xml_node, role, &roles) {
		enum apc_kind of_role = kind_by_class(role);

		kind = of_role > kind ? of_role : kind;
	}
	return kind;
}

static bool is(const struct xml_node *node, enum apc_kind kind)
{
	return node->kind == (kind >= APC_TAG ? CAEX_INTERFACE : CAEX_ELEMENT) &&
	       apc_kind_of(node) == kind;
}

struct xml_node *apc_nearest(const struct xml_node *node, enum apc_kind kind)
{
	while (node && !is(node, kind))
		node = node->parent;
	return (struct xml_node *)node;
}

void apc_collect_below(const struct xml_node *top, enum apc_kind kind, struct list *found)
{
	xml_each_below (node, top)
		if (is(node, kind) && !caex_master(node))
			list_add(found, node);
}

void apc_collect(const struct project *project, enum apc_kind kind, struct list *found)
{
	project_each_document (document, project)
		caex_each (hierarchy, document->xml->root, CAEX_HIERARCHY)
			apc_collect_below(hierarchy, kind, found);
}

void apc_linked(const struct xml_node *node, enum apc_kind kind, struct list *found)
{
	SCOPED(list) peers = { 0 };
	SCOPED(map) seen = { 0 };

	if (node && node->kind == CAEX_INTERFACE)
		plant_peers(node, &peers);
	else
		caex_each (interface, node, CAEX_INTERFACE)
			plant_peers(interface, &peers);
	list_each (const struct xml_node, peer, &peers) {
		const struct xml_node *other = kind >= APC_TAG ? peer : plant_owner(peer);

		if (other && is(other, kind) && map_add_pointer(&seen, other))
			list_add(found, other);
	}
}

static bool has_value(const struct xml_node *node, const char *name, const char *value)
{
	return strcasecmp(text_or(inherit_value(node, name), ""), value) == 0;
}

bool apc_is_plc(const struct xml_node *node)
{
	if (!node || !is(node, APC_ITEM))
		return false;
	if (has_value(node, "DeviceItemType", "CPU"))
		return true;
	caex_each (child, node, CAEX_ELEMENT) {
		enum apc_kind kind = apc_kind_of(child);

		if (kind == APC_TAG_TABLE || kind == APC_TAG_FOLDER)
			return true;
	}
	return false;
}

/* A map holds no NULL, so in a cache the map's own address stands for "none". */
static struct xml_node *unwrap(const struct map *cache, void *known)
{
	return known == cache ? NULL : known;
}

static struct xml_node *first_plc_below(const struct xml_node *station)
{
	xml_each_below (node, station)
		if (apc_is_plc(node))
			return (struct xml_node *)node;
	return NULL;
}

static struct xml_node *controller_of(const struct xml_node *station, struct map *cache)
{
	SCOPED(list) adapters = { 0 };
	SCOPED(list) systems = { 0 };

	apc_collect_below(station, APC_ADAPTER, &adapters);
	list_each (const struct xml_node, adapter, &adapters)
		apc_linked(adapter, APC_IO_SYSTEM, &systems);
	list_each (const struct xml_node, system, &systems) {
		struct xml_node *plc = apc_plc(system, cache);

		if (plc)
			return plc;
	}
	return NULL;
}

struct xml_node *apc_plc(const struct xml_node *node, struct map *cache)
{
	if (!node)
		return NULL;

	void *known = map_get_pointer(cache, node);
	struct xml_node *plc;

	if (known)
		return unwrap(cache, known);
	/* Noted first, since stations can be linked to each other's IO systems. */
	map_put_pointer(cache, node, cache);
	if (apc_is_plc(node)) {
		plc = (struct xml_node *)node;
	} else if (is(node, APC_STATION)) {
		plc = first_plc_below(node);
		plc = plc ? plc : controller_of(node, cache);
	} else {
		plc = apc_plc(node->parent, cache);
	}
	if (plc)
		map_put_pointer(cache, node, plc);
	return plc;
}

static bool is_built_in(const struct xml_node *item)
{
	return has_value(item, "BuiltIn", "true") || has_value(item, "BuiltIn", "1");
}

struct xml_node *apc_module(const struct xml_node *node)
{
	struct xml_node *item = apc_nearest(node, APC_ITEM);

	while (item && is_built_in(item) && is(item->parent, APC_ITEM))
		item = item->parent;
	return item;
}

const char *apc_slot(const struct xml_node *node)
{
	return inherit_value(apc_module(node), "PositionNumber");
}

const char *apc_order_number(const struct xml_node *node)
{
	const char *type = inherit_value(apc_module(node), "TypeIdentifier");

	return type && text_starts_with(type, ORDER_NUMBER) ? type + strlen(ORDER_NUMBER) : NULL;
}

bool apc_is_ethernet(const struct xml_node *node)
{
	SCOPED(list) roles = { 0 };
	SCOPED(list) subnets = { 0 };

	if (inherit_value(node, "Type"))
		return has_value(node, "Type", "Ethernet");
	inherit_roles(node, &roles);
	list_each (const struct xml_node, role, &roles)
		if (text_equal(class_name_of(role), "NodeEthernet"))
			return true;
	apc_linked(node, APC_SUBNET, &subnets);
	if (subnets.count && inherit_value(subnets.items[0], "Type"))
		return has_value(subnets.items[0], "Type", "Ethernet");
	return inherit_value(node, APC_SUBNET_MASK);
}
