#include "iml_lanes.h"

#include "amlfs/authoring/iml_wiring.h"
#include "amlfs/base/guid.h"
#include "model_lines.h"

static bool refers_to(const struct xml_node *node, const char *uuid)
{
	const char *ids[] = { iml_status_id(node, IML_BACKWARDS), iml_status_id(node, IML_FORWARDS),
			      xml_attr(node, "refEndSegmentId") };

	for (size_t i = 0; i < COUNT_OF(ids); i++)
		if (ids[i] && id_equal(ids[i], uuid))
			return true;
	return false;
}

int iml_check_unused(const struct xml_node *body, const struct xml_node *top, struct diag *why)
{
	xml_each_below (node, top) {
		if (!xml_attr(node, "uuid"))
			continue;
		xml_each_child (user, body)
			if (refers_to(user, xml_attr(node, "uuid")))
				return refuse(why, EBUSY, "iml-reference",
					      "'%s' is in use: the %s '%s' refers to it",
					      text_or(xml_attr(node, "name"), ""),
					      xml_is(user, "IMLStep") ? "step" : "signal",
					      text_or(xml_attr(user, "name"),
						      text_or(xml_attr(user, "uuid"), "")));
	}
	return 0;
}

static const struct xml_node *status_named(const struct logic_item *resource, const char *name)
{
	logic_each_value (status, resource, "status")
		if (text_equal(status->value, name))
			return status->node;
	return NULL;
}

static int find_resource(const struct logic_item *pou, const char *name, const char *from,
			 const char *to, const struct logic_item **found, struct diag *why)
{
	list_each (const struct logic_item, resource, logic_parts(pou, "resources")) {
		if ((name && !text_equal(resource->name, name)) || !status_named(resource, from) ||
		    !status_named(resource, to))
			continue;
		if (*found)
			return refuse(
				why, EINVAL, "iml-reference",
				"several resources have the status '%s'; name one with 'resource'",
				from);
		*found = resource;
	}
	if (*found)
		return 0;
	refuse(why, EINVAL, "iml-reference", "no resource%s%s has the statuses '%s' and '%s'",
	       name ? " named " : "", text_or(name, ""), from, to);
	why->awaits = true;
	return -EINVAL;
}

int iml_write_lane(const struct authoring *authoring, const struct logic_item *pou,
		   const struct logic_item *step, const struct list *lines, struct diag *why)
{
	const char *name = lines_value(lines, "resource");
	const char *from = lines_value(lines, "start-status"),
		   *to = lines_value(lines, "end-status");
	const struct logic_item *resource = NULL;

	if ((authoring->is_unfinished && !(name && from && to)) ||
	    (!lines_change(authoring, step, lines, "resource") &&
	     !lines_change(authoring, step, lines, "start-status") &&
	     !lines_change(authoring, step, lines, "end-status")))
		return 0;
	if (name && !from && !to)
		return refuse(why, EINVAL, "iml-reference",
			      "a step of '%s' needs a 'start-status' or an 'end-status'", name);
	from = text_or(from, to);
	to = text_or(to, from);
	if (from && find_resource(pou, name, from, to, &resource, why))
		return -why->code;
	xml_set_attr(authoring->log, step->node, "refStartStatusId",
		     resource ? xml_attr(status_named(resource, from), "uuid") : NULL);
	/* The schema misspells it. */
	xml_set_attr(authoring->log, step->node,
		     xml_attr(step->node, "refEndStatusId") ? "refEndStatusId" : "refEndStatudId",
		     resource ? xml_attr(status_named(resource, to), "uuid") : NULL);
	return 0;
}

/* Fill `nodes` with a status for each name. A new name in the place of a lost one renames it. */
static void match_statuses(const struct authoring *authoring, const struct logic_item *resource,
			   const struct list *names, const struct list *old, struct list *nodes)
{
	list_each (const char, name, names) {
		struct xml_node *found = NULL;

		list_each (struct xml_node, status, old)
			if (!found && text_equal(xml_attr(status, "name"), name) &&
			    !list_has(nodes, status))
				found = status;
		list_add(nodes, found);
	}
	for (size_t i = 0; i < names->count; i++) {
		if (nodes->items[i])
			continue;
		if (names->count == old->count && !list_has(nodes, old->items[i]))
			nodes->items[i] = old->items[i];
		else
			nodes->items[i] =
				iml_add_element(authoring->log, resource->node, "Status", "", NULL);
		xml_set_attr(authoring->log, nodes->items[i], "name", names->items[i]);
	}
}

/* Statuses show by their `order` if they have one, else as they stand. */
static void put_in_order(struct xml_log *log, const struct list *nodes, const struct list *old)
{
	size_t same = 0;

	while (same < nodes->count && same < old->count && nodes->items[same] == old->items[same])
		same++;
	if (same == nodes->count)
		return;

	bool is_ranked = old->count && xml_attr(old->items[0], "order");

	for (size_t i = 0; i < nodes->count; i++) {
		struct xml_node *node = nodes->items[i];
		SCOPED_STRING order = xasprintf("%zu", i + 1);

		if (is_ranked)
			xml_set_attr(log, node, "order", order);
		else if (i >= same)
			xml_place(log, node, node->parent, NULL);
	}
}

int iml_write_resource(const struct authoring *authoring, const struct logic_item *resource,
		       const struct list *lines, struct diag *why)
{
	static const char *const keys[] = { "status", NULL };
	SCOPED(list) names = { 0 };
	SCOPED(list) old = { 0 };
	SCOPED(list) nodes = { 0 };

	if (lines_check_keys(resource, lines, keys, why))
		return -why->code;
	list_each (const struct logic_field, line, lines)
		if (text_equal(line->key, "status") && !text_is_empty(line->value))
			list_add(&names, line->value);
	if (!names.count && !authoring->is_unfinished) {
		refuse(why, EINVAL, "logic-schema", "a resource needs a 'status' line");
		why->awaits = true;
		return -EINVAL;
	}
	logic_each_value (status, resource, "status")
		list_add(&old, status->node);
	match_statuses(authoring, resource, &names, &old, &nodes);
	list_each (struct xml_node, status, &old) {
		if (list_has(&nodes, status) || authoring->is_unfinished)
			continue;
		if (iml_check_unused(resource->node->parent, status, why))
			return -why->code;
		xml_place(authoring->log, status, NULL, NULL);
	}
	put_in_order(authoring->log, &nodes, &old);
	return 0;
}
