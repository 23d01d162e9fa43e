/*
 * Hardware exports by AR APC (Automation Project Configuration), as TIA Portal and EPLAN write
 * them, with or without their libraries. Any node that is passed here may be NULL.
 */
#ifndef AMLFS_CAEX_APC_H
#define AMLFS_CAEX_APC_H

#include "amlfs/caex/project.h"

/* The names of attributes. Read one with inherit_value(), and find it with caex_named_child(). */
#define APC_IO_TYPE "IoType"		     /* of a range, channel or tag */
#define APC_START_ADDRESS "StartAddress"     /* of a range, in bytes */
#define APC_LENGTH "Length"		     /* of a range or channel, in bits */
#define APC_NUMBER "Number"		     /* of a channel */
#define APC_LOGICAL_ADDRESS "LogicalAddress" /* of a tag */
#define APC_DATA_TYPE "DataType"	     /* of a tag */
#define APC_COMMENT "Comment"		     /* of a tag or device item */
#define APC_NETWORK_ADDRESS "NetworkAddress" /* of a node */
#define APC_SUBNET_MASK "SubnetMask"	     /* of a node */
#define APC_PROFINET_NAME "ProfinetDeviceName"

/* What its roles make an element, or its class an interface. Of several, the last counts. */
enum apc_kind {
	APC_NONE,
	APC_PROJECT,
	APC_STATION, /* the role Device */
	APC_ITEM,    /* DeviceItem: a rack, module, submodule or CPU */
	APC_ADAPTER, /* CommunicationInterface, which holds nodes, ports and IO systems */
	APC_PORT,
	APC_NODE,
	APC_SUBNET,
	APC_IO_SYSTEM,
	APC_TAG_FOLDER,
	APC_TAG_TABLE,
	APC_TAG,     /* an interface of a tag table */
	APC_CHANNEL, /* an interface of a device item */
};

enum apc_kind apc_kind_of(const struct xml_node *node);
/* The nearest of this kind at or above `node`, or NULL. */
struct xml_node *apc_nearest(const struct xml_node *node, enum apc_kind kind);
/* Append those at or below `top`, in document order. Mirrors are left out. */
void apc_collect_below(const struct xml_node *top, enum apc_kind kind, struct list *found);
/* The same for all hierarchies. */
void apc_collect(const struct project *project, enum apc_kind kind, struct list *found);
/*
 * Append those that `node` is linked to, each once: a channel's tags, a tag's channels, a node's
 * subnet, a subnet's nodes, an adapter's IO system, a port's partner.
 */
void apc_linked(const struct xml_node *node, enum apc_kind kind, struct list *found);

/* Whether `node` is a device item that is a CPU or holds tags. */
bool apc_is_plc(const struct xml_node *node);
/*
 * The PLC that a module, channel or tag belongs to: the one around it, the first in its station,
 * or that of the IO system that its station is linked to; or NULL. `cache` starts zeroed and
 * saves searching a station twice. Release it when the hardware changes.
 */
struct xml_node *apc_plc(const struct xml_node *node, struct map *cache);

/* The device item that is ordered and plugged, at or above a channel or built-in item; or NULL. */
struct xml_node *apc_module(const struct xml_node *node);
/* The PositionNumber of that module, and its order number without "OrderNumber:"; or NULL. */
const char *apc_slot(const struct xml_node *node);
const char *apc_order_number(const struct xml_node *node);

/* Whether a node is on Ethernet, by its Type, else its role, its subnet's Type or having a mask. */
bool apc_is_ethernet(const struct xml_node *node);

/* Read an IPv4 address or mask: four decimal numbers up to 255, with dots between them. */
bool apc_ip_parse(const char *text, uint32_t *ip);

enum apc_area {
	APC_NO_AREA,
	APC_INPUT,
	APC_OUTPUT,
	APC_MEMORY
};

struct apc_address {
	enum apc_area area;
	uint64_t bit;  /* byte * 8 + bit */
	unsigned bits; /* the width: 1 for 200.7, 16 for W64 */
};

/* The area that the IoType of a range, channel or tag names. */
enum apc_area apc_area_of(const struct xml_node *node);
/* "Input" or "Output", as an IoType has it; else NULL. */
const char *apc_io_type(enum apc_area area);

/* Read %I200.7, %IX200.7, IW64, German E200.7 and AW64, or a bare 200.7 or W64, in any case. */
bool apc_address_parse(const char *text, struct apc_address *address);
/* Append %I200.7 or %IW64. A width that has no letter gives the first bit. */
void apc_address_write(struct buffer *out, const struct apc_address *address);
/*
 * Append it as a tag stores it: in the form of `model`, another LogicalAddress, if that names
 * its area; else bare, as 200.7 or W64. `model` may be NULL.
 */
void apc_address_write_like(struct buffer *out, const struct apc_address *address,
			    const char *model);

/* One entry of a device item's attribute Address. */
struct apc_range {
	struct xml_node *start_attribute; /* StartAddress; its parent holds the other two */
	enum apc_area area;
	uint64_t start;	     /* in bytes */
	uint64_t bits;	     /* 0 if it has no Length */
	uint64_t bit_offset; /* from `start`, where small modules share a byte */
};

/* Step to the next range of `item` that has a start. Begin with `range` zeroed. */
bool apc_next_range(const struct xml_node *item, struct apc_range *range);
/* The first bit of the range of its IoType, plus Number * Length. False if one is no number. */
bool apc_channel_address(const struct xml_node *channel, struct apc_address *address);
/* Its LogicalAddress, with the area of its IoType if that names none. False if it is no address. */
bool apc_tag_address(const struct xml_node *tag, struct apc_address *address);

#endif
