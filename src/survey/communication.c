/*
 * The structure of networks in a plant (IEC 62714-5). Automation Project Configuration builds on
 * its classes but has no lists, connections or system unit classes, and is not asked for them.
 */
#include "amlfs/caex/inherit.h"
#include "amlfs/caex/plant.h"
#include "survey.h"

/* How the names of a layer's classes begin. */
static const char *const prefixes[LAYER_COUNT] = { "Physical", "Logical" };

static bool may_be_below(struct survey *survey, const struct xml_node *node, unsigned trait)
{
	/* Documents may mirror each other's tops. */
	for (size_t depth = 0; node->kind == CAEX_ELEMENT && depth < INHERIT_LIMIT; depth++) {
		if (!survey_is_not(survey, node, trait))
			return true;
		node = survey_parent(node);
	}
	return false;
}

static void check_endpoint_classes(struct survey *survey, const struct xml_node *element,
				   enum network_layer layer)
{
	caex_each (interface, element, CAEX_INTERFACE)
		if (*reference_text(interface, SLOT_CLASS) &&
		    survey_is_not(survey, interface, IS_ENDPOINT + layer) &&
		    !survey_is(survey, interface, IS_CONNECTOR))
			report_cause(survey->checker, RULE_COMM_CLASS_DERIVED, interface,
				     reference_text(interface, SLOT_CLASS),
				     "the class is '%s'; expected one that derives from %sEndPoint",
				     reference_text(interface, SLOT_CLASS), prefixes[layer]);
}

/* Whether it belongs to a connection, and so is plugged into a port rather than being one. */
static bool is_end(struct survey *survey, const struct xml_node *interface)
{
	return survey_traits(survey, plant_owner(interface)) & TRAITS(IS_CONNECTION);
}

static bool is_plugged_in(struct survey *survey, const struct xml_node *end,
			  enum network_layer layer)
{
	SCOPED(list) peers = { 0 };

	plant_peers(end, &peers);
	list_each (const struct xml_node, peer, &peers)
		if (!survey_is_not(survey, peer, IS_ENDPOINT + layer) && !is_end(survey, peer))
			return true;
	return false;
}

/* A plant that only lists its cables has none of them plugged in. */
static void check_ends_linked(struct survey *survey, const struct xml_node *connection,
			      enum network_layer layer)
{
	SCOPED(list) loose = { 0 };
	size_t ends = 0;

	caex_each (end, connection, CAEX_INTERFACE) {
		if (!survey_is(survey, end, IS_ENDPOINT + layer))
			continue;
		ends++;
		if (!is_plugged_in(survey, end, layer))
			list_add(&loose, end);
	}
	if (ends > 1 && loose.count == ends) {
		report_alike(
			survey->checker, RULE_COMM_END_LINKED, connection,
			"all ends are loose; expected a link from each to a device's %sEndPoint",
			prefixes[layer]);
		return;
	}
	list_each (const struct xml_node, end, &loose)
		report(survey->checker, RULE_COMM_END_LINKED, end,
		       "the end is loose; expected a link to a device's %sEndPoint",
		       prefixes[layer]);
}

static void check_connection(struct survey *survey, const struct xml_node *connection,
			     enum network_layer layer)
{
	size_t ends = 0;

	if (!may_be_below(survey, connection, IS_NETWORK + layer))
		report_due_to(survey->checker, RULE_COMM_CONNECTION_IN_NETWORK, connection,
			      connection->parent,
			      "the connection is in no network; expected it below a %sNetwork",
			      prefixes[layer]);
	check_ends_linked(survey, connection, layer);
	/* One of the wrong class is an end all the same, and has been reported as such. */
	caex_each (end, connection, CAEX_INTERFACE)
		ends += !survey_is(survey, end, IS_CONNECTOR);
	if (ends < 2)
		report(survey->checker, RULE_COMM_CONNECTION_ENDS, connection,
		       "the connection has %s; expected two or more of the class %sEndPoint",
		       ends ? "one end" : "no ends", prefixes[layer]);
}

/* `trait` is the device or connection that `element` is, and `role` its name without the layer. */
static void check_unit(struct survey *survey, const struct xml_node *element, unsigned trait,
		       enum network_layer layer, const char *role)
{
	const struct resolution *class = survey_resolve(survey, element);

	if (!survey_is(survey, element, trait + layer) || survey_is(survey, element, IS_APC))
		return;
	if (class->state == REFERENCE_EMPTY && (trait == IS_CONNECTION || layer == LAYER_PHYSICAL))
		report_habit(
			survey, RULE_COMM_FROM_SUC, element,
			"the %s%s has no class; expected it to be made from a system unit class",
			prefixes[layer], role);
	else if (survey_is(survey, class->target, HAS_ROLE) &&
		 survey_is_not(survey, class->target, trait + layer))
		report_cause(survey->checker, RULE_COMM_FROM_SUC, element,
			     reference_text(element, SLOT_CLASS),
			     "the class '%s' has other roles; expected it to support %s%s",
			     reference_text(element, SLOT_CLASS), prefixes[layer], role);
}

static void check_layer(struct survey *survey, const struct xml_node *element,
			enum network_layer layer)
{
	bool is_list = survey_is(survey, element, IS_ENDPOINT_LIST + layer);
	bool is_connection = survey_is(survey, element, IS_CONNECTION + layer);

	if (is_list && survey_is_not(survey, survey_parent(element), IS_DEVICE + layer))
		report(survey->checker, RULE_COMM_LIST_PARENT, element,
		       "the list of endpoints is in '%s'; expected it in a %sDevice",
		       caex_name(survey_parent(element)), prefixes[layer]);
	if (is_list || is_connection)
		check_endpoint_classes(survey, element, layer);
	if (is_connection)
		check_connection(survey, element, layer);
	check_unit(survey, element, IS_DEVICE, layer, "Device");
	check_unit(survey, element, IS_CONNECTION, layer, "Connection");
}

static void check_package(struct survey *survey, const struct xml_node *package)
{
	if (survey_is_not(survey, survey_parent(package), IS_CONNECTION + LAYER_LOGICAL))
		report(survey->checker, RULE_COMM_PACKAGE_FORM, package,
		       "the package is in '%s'; expected it in a LogicalConnection",
		       caex_name(survey_parent(package)));
	if (!survey_may_hold(survey, package, CAEX_INTERFACE, IS_DATAGRAM))
		report(survey->checker, RULE_COMM_PACKAGE_FORM, package,
		       "the package carries nothing; expected an interface of the class DatagrammObject");
}

static void check_datagram_owner(struct survey *survey, const struct xml_node *element)
{
	caex_each (interface, element, CAEX_INTERFACE) {
		if (!survey_is(survey, interface, IS_DATAGRAM))
			continue;
		report(survey->checker, RULE_COMM_PACKAGE_ROLE, element,
		       "'%s' is a DatagrammObject; expected its element to have the role CommunicationPackage",
		       caex_name(interface));
		return;
	}
}

void survey_network_element(struct survey *survey, const struct xml_node *element)
{
	const uint64_t layered =
		TRAITS(IS_DEVICE) | TRAITS(IS_CONNECTION) | TRAITS(IS_ENDPOINT_LIST);
	uint64_t traits = survey_traits(survey, element);

	if (traits & layered)
		for (enum network_layer layer = 0; layer < LAYER_COUNT; layer++)
			check_layer(survey, element, layer);
	if ((traits & TRAITS(IS_NETWORK)) == TRAITS(IS_NETWORK))
		report(survey->checker, RULE_COMM_NETWORK_SEPARATE, element,
		       "the network is both physical and logical; expected an element for each");
	if (traits & TRAIT(IS_PACKAGE))
		check_package(survey, element);
	else if (!(traits & TRAIT(IS_UNKNOWN)))
		check_datagram_owner(survey, element);
	if (traits & TRAIT(IS_DEVICE + LAYER_PHYSICAL))
		survey->has_hardware = true;
	if (traits & TRAIT(IS_DEVICE + LAYER_LOGICAL) &&
	    !may_be_below(survey, element, IS_DEVICE + LAYER_PHYSICAL))
		list_add(&survey->unhosted, element);
	survey_network_attributes(survey, element);
}

void survey_hosts(struct survey *survey)
{
	if (!survey->has_hardware)
		return;
	list_each (const struct xml_node, device, &survey->unhosted)
		report(survey->checker, RULE_COMM_LOGICAL_HOSTED, device,
		       "the logical device runs on no hardware; expected it below a PhysicalDevice");
}

static void check_datagram(struct survey *survey, const struct xml_node *datagram)
{
	const uint64_t carried = TRAIT(IS_PLCOPEN_CONNECTOR) | TRAIT(IS_LOGIC_CONNECTOR) |
				 TRAIT(IS_SIGNAL) | TRAIT(IS_UNKNOWN);
	SCOPED(list) peers = { 0 };
	size_t count = 0;

	plant_peers(datagram, &peers);
	list_each (const struct xml_node, peer, &peers)
		count += (survey_traits(survey, peer) & carried) != 0;
	/* A multicast has more than one receiver. */
	if (count < 2)
		report(survey->checker, RULE_COMM_DATAGRAM_LINKS, datagram,
		       "the datagram object is linked to %s variable or signal; expected the sender's and the receiver's",
		       count ? "one" : "no");
}

void survey_network_interface(struct survey *survey, const struct xml_node *interface)
{
	uint64_t traits = survey_traits(survey, interface);
	const struct xml_node *owner = plant_owner(interface);

	if (!(traits & (TRAITS(IS_ENDPOINT) | TRAIT(IS_DATAGRAM))))
		return;

	uint64_t exempt = TRAIT(IS_APC) | TRAIT(IS_UNKNOWN) | TRAITS(IS_ENDPOINT_LIST) |
			  TRAITS(IS_CONNECTION);

	/* One in a list or connection of the other layer is a fault of its class. */
	if (traits & TRAITS(IS_ENDPOINT) && !((traits | survey_traits(survey, owner)) & exempt))
		report_habit(
			survey, RULE_COMM_ENDPOINT_IN_LIST, interface,
			"the endpoint is directly on '%s'; expected it on a %sEndpointlist or a connection",
			caex_name(owner),
			prefixes[traits & TRAIT(IS_ENDPOINT + LAYER_PHYSICAL) ? LAYER_PHYSICAL
									      : LAYER_LOGICAL]);
	if (traits & TRAIT(IS_DATAGRAM))
		check_datagram(survey, interface);
	survey_network_attributes(survey, interface);
}

void survey_network_link(struct survey *survey, const struct xml_node *link,
			 const struct xml_node *a, const struct xml_node *b)
{
	uint64_t one = survey_traits(survey, a), other = survey_traits(survey, b);
	uint64_t layers = (one | other) & TRAITS(IS_ENDPOINT);

	if (!layers || (one | other) & TRAIT(IS_UNKNOWN) || one & other & layers)
		return;
	if (!(one & layers) || !(other & layers))
		report_habit(survey, RULE_COMM_LINK_KIND, link,
			     "the endpoint '%s' is linked to '%s'; expected another endpoint",
			     caex_name(one & layers ? a : b), caex_name(one & layers ? b : a));
	else if (is_end(survey, a) || is_end(survey, b))
		report(survey->checker, RULE_COMM_LINK_KIND, link,
		       "the end '%s' of a connection is linked to the other layer; expected that only between devices' endpoints",
		       caex_name(is_end(survey, a) ? a : b));
}
