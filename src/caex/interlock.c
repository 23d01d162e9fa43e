#include "amlfs/caex/interlock.h"

#include <strings.h>

#include "amlfs/caex/inherit.h"
#include "amlfs/caex/plant.h"

bool interlock_is_source(const struct xml_node *element)
{
	return inherit_has_role(element, "InterlockingSourceGroup");
}

static bool interlock_is_target(const struct xml_node *element)
{
	return inherit_has_role(element, "InterlockingTargetGroup");
}

void interlock_members(const struct xml_node *group, struct list *members)
{
	caex_each (child, group, CAEX_ELEMENT) {
		const struct xml_node *master = caex_master(child);

		list_add(members, master ? master : child);
	}
}

void interlock_targets(const struct xml_node *source, struct list *targets)
{
	SCOPED(list) peers = { 0 };
	SCOPED(map) seen = { 0 };

	caex_each (interface, source, CAEX_INTERFACE)
		if (inherit_is_a(interface, "InterlockingConnector"))
			plant_peers(interface, &peers);
	list_each (const struct xml_node, peer, &peers) {
		const struct xml_node *group = plant_owner(peer);

		if (group && map_add_pointer(&seen, group) && interlock_is_target(group))
			list_add(targets, group);
	}
}

static struct xml_node *interface_of_class(const struct xml_node *group, const char *class)
{
	caex_each (interface, group, CAEX_INTERFACE)
		if (inherit_is_a(interface, class))
			return interface;
	return NULL;
}

struct xml_node *interlock_model(const struct xml_node *group)
{
	struct xml_node *model = interface_of_class(group, "InterlockingLogicModelInterface");

	return model ? model : interface_of_class(group, "InterlockingLogicInterface");
}

struct xml_node *interlock_result(const struct xml_node *group)
{
	return interface_of_class(group, "InterlockingVariableInterface");
}

bool interlock_safe_value(const struct xml_node *result)
{
	SCOPED_STRING value =
		text_trimmed(text_or(inherit_value(result, "SafeConditionEquals"), ""));

	return strcasecmp(value, "false") != 0 && !text_equal(value, "0");
}
