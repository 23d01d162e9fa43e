/*
 * Communication networks, in one shape for both ways of writing them: IEC 62714-5,
 * where a connection is an element with ends of its own, and AR APC (TIA Portal,
 * EPLAN), where nodes are linked to a subnet and ports to each other.
 *
 * A `struct networks` is a snapshot. After the project changes, read it again.
 */
#ifndef AMLFS_CAEX_NETWORK_H
#define AMLFS_CAEX_NETWORK_H

#include "amlfs/base/arena.h"
#include "amlfs/caex/project.h"

enum network_layer {
	LAYER_PHYSICAL,
	LAYER_LOGICAL,
	LAYER_COUNT
};

/* A device's socket or access point. */
struct endpoint {
	struct xml_node *interface;
	struct xml_node *node;	 /* the nearest device of its layer: in AR APC, the Node or port */
	struct xml_node *device; /* the hardware that it is part of: in AR APC, the Device */
	const char *name;	 /* what it is called within that */
	struct list mapped; /* xml_node: the physical ports that a logical endpoint runs over */
};

struct connection {
	/* An element; a link from port to port; or, for a bus, the network itself. */
	struct xml_node *node;
	struct list endpoints; /* struct endpoint, each once */
	struct list packages;  /* xml_node */
};

struct network {
	struct xml_node *node; /* NULL for the connections of a layer that are in no network */
	enum network_layer layer;
	struct list connections; /* struct connection */
	struct list endpoints;	 /* struct endpoint: those of all its connections, each once */
};

/* Zeroed, it is empty. */
struct networks {
	struct list all; /* struct network */
	/* Private. */
	struct map endpoints;
	struct arena arena;
};

void networks_read(struct networks *networks, const struct project *project);
void networks_release(struct networks *networks);

NEVER_NULL const char *network_layer_name(enum network_layer layer);
/* The value of an attribute of `interface` or of the nearest holder up to its device, or NULL. */
const char *network_setting(const struct xml_node *interface, const char *name);
/* The same for its address, by either standard's name for that. */
const char *network_address(const struct xml_node *interface);
/* Append a package's datagram objects, which are linked to the variables that they carry. */
void network_package_fields(const struct xml_node *package, struct list *fields);

#endif
