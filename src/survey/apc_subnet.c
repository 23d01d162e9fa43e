/* Hardware exports: the addresses and names of the nodes of a subnet. */
#include <strings.h>

#include "apc.h"

struct ip_range {
	uint32_t first, mask;
	size_t nodes;
	bool has_plc;
};

/* The address that the project gives a node; NULL if it gets one in another way, or has none. */
static const char *address_of(const struct xml_node *node)
{
	const char *source = inherit_value(node, "IpProtocolSelection");
	const char *address = inherit_value(node, APC_NETWORK_ADDRESS);
	uint32_t ip;

	if ((source && strcasecmp(source, "Project") != 0) || (apc_ip_parse(address, &ip) && !ip))
		return NULL;
	return address;
}

static const char *ip_text(struct survey *survey, uint32_t ip)
{
	return arena_printf(&survey->arena, "%u.%u.%u.%u", ip >> 24, ip >> 16 & 255, ip >> 8 & 255,
			    ip & 255);
}

/* The same address can be written with leading zeros. */
static const char *plain_address(struct survey *survey, const char *address)
{
	uint32_t ip;

	if (apc_ip_parse(address, &ip))
		return ip_text(survey, ip);
	while (address[0] == '0' && text_is_digit(address[1]))
		address++;
	return address;
}

static void check_unique(struct survey *survey, const struct xml_node *subnet,
			 const struct list *nodes)
{
	SCOPED(map) addresses = { 0 };
	SCOPED(map) names = { 0 };

	list_each (const struct xml_node, node, nodes) {
		const char *address = plain_address(survey, text_or(address_of(node), ""));
		const char *name = text_or(inherit_value(node, APC_PROFINET_NAME), "");
		const struct xml_node *first =
			hardware_claim(survey, &addresses, subnet, address, node);

		if (first)
			report(survey->checker, RULE_APC_ADDRESS_UNIQUE,
			       hardware_place(node, APC_NETWORK_ADDRESS),
			       "the node %s has the address %s too, in the subnet '%s'",
			       hardware_label(survey, first), address, caex_name(subnet));
		first = hardware_claim(survey, &names, subnet, name, node);
		if (first)
			report(survey->checker, RULE_APC_PROFINET_NAME_UNIQUE,
			       hardware_place(node, APC_PROFINET_NAME),
			       "the node %s has the PROFINET name '%s' too, in the subnet '%s'",
			       hardware_label(survey, first), name, caex_name(subnet));
	}
}

static bool is_in_plc(struct survey *survey, const struct xml_node *node)
{
	const struct xml_node *plc = apc_plc(node, &survey->plcs);

	while (node && node != plc)
		node = node->parent;
	return node;
}

/* Append each range that some node has by its address and mask. */
static void gather_ranges(struct survey *survey, const struct list *nodes, struct list *ranges)
{
	SCOPED(map) known = { 0 };
	uint32_t ip, mask;

	list_each (const struct xml_node, node, nodes) {
		if (!apc_ip_parse(address_of(node), &ip) ||
		    !apc_ip_parse(inherit_value(node, APC_SUBNET_MASK), &mask))
			continue;

		uint64_t key = (uint64_t)(ip & mask) << 32 | mask;
		struct ip_range *range = map_get_number(&known, key);

		if (!range) {
			range = arena_alloc(&survey->arena, sizeof(*range));
			*range = (struct ip_range){ .first = ip & mask, .mask = mask };
			map_put_number(&known, key, range);
			list_add(ranges, range);
		}
		range->nodes++;
		range->has_plc |= is_in_plc(survey, node);
	}
}

/* A subnet states no range, so it has that of most of its nodes. NULL if none has a mask. */
static const struct ip_range *range_of(struct survey *survey, const struct list *nodes)
{
	SCOPED(list) ranges = { 0 };
	const struct ip_range *best = NULL;

	gather_ranges(survey, nodes, &ranges);
	list_each (const struct ip_range, range, &ranges)
		if (!best || range->nodes > best->nodes ||
		    (range->nodes == best->nodes && range->has_plc && !best->has_plc))
			best = range;
	return best;
}

static void check_range(struct survey *survey, const struct xml_node *subnet,
			const struct list *nodes)
{
	const struct ip_range *range = range_of(survey, nodes);
	uint32_t ip;

	if (!range)
		return;
	list_each (const struct xml_node, node, nodes)
		if (apc_ip_parse(address_of(node), &ip) && (ip & range->mask) != range->first)
			report(survey->checker, RULE_APC_ADDRESS_IN_SUBNET,
			       hardware_place(node, APC_NETWORK_ADDRESS),
			       "%s is outside the subnet '%s', whose other nodes use %s to %s",
			       ip_text(survey, ip), caex_name(subnet),
			       ip_text(survey, range->first),
			       ip_text(survey, range->first | ~range->mask));
}

void survey_subnets(struct survey *survey)
{
	list_each (const struct xml_node, subnet, &survey->subnets) {
		SCOPED(list) nodes = { 0 };

		apc_linked(subnet, APC_NODE, &nodes);
		check_unique(survey, subnet, &nodes);
		check_range(survey, subnet, &nodes);
	}
}
