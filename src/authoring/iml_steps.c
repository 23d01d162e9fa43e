/* The author of the steps and resources of Gantt charts, networks and timing diagrams. */
#include "amlfs/authoring/iml_wiring.h"
#include "amlfs/formats/iml.h"
#include "iml_lanes.h"
#include "model_lines.h"
#include "model_references.h"

static bool serves(const struct logic_item *owner, const char *group)
{
	static const char *const kinds[] = { "timing", "gantt", "network", "iml" };
	const char *kind = text_or(logic_value(owner, "kind"), "");

	if (text_equal(group, "resources"))
		return text_equal(kind, "timing");
	return text_equal(group, "steps") && text_is_among(kind, kinds, COUNT_OF(kinds));
}

static int write_times(const struct authoring *authoring, const struct logic_item *step,
		       const struct list *lines, struct diag *why)
{
	bool has_both = lines_value(lines, "start") && lines_value(lines, "end");

	for (const char *const *key = iml_step_editor.keys; *key; key++) {
		const char *value = lines_value(lines, *key);

		if ((lines_have(lines, *key) || !authoring->is_unfinished) &&
		    !text_equal(value, logic_value(step, *key)) &&
		    iml_step_editor.set(step, authoring->log, *key, value, why))
			return -why->code;
	}
	if (!has_both && authoring->is_unfinished)
		return 0;
	if (has_both || xml_is_parsed(step->node))
		return iml_step_editor.verify(step, why);
	refuse(why, EINVAL, "logic-time", "a step needs a 'start' and an 'end'");
	why->awaits = true;
	return -EINVAL;
}

/* Of namesakes, a line means the one that it meant before. */
static int find_next(const struct logic_item *pou, const struct logic_item *step, const char *name,
		     struct list *found, struct diag *why)
{
	size_t before = found->count;

	logic_each_value (next, step, "next")
		if (text_equal(next->value, name))
			list_add(found, next->node);
	if (found->count > before)
		return 0;
	list_each (const struct logic_item, other, logic_parts(pou, "steps"))
		if (text_equal(other->name, name))
			list_add(found, other->node);
	if (found->count == before + 1)
		return 0;
	refuse(why, EINVAL, "iml-reference", "'next': %s named '%s'",
	       found->count > before ? "several steps are" : "no step is", name);
	why->awaits = found->count == before;
	return -EINVAL;
}

static int write_arrows(const struct authoring *authoring, const struct logic_item *pou,
			const struct logic_item *step, const struct list *lines, struct diag *why)
{
	SCOPED(list) wanted = { 0 };
	SCOPED(list) unwanted = { 0 };
	SCOPED(iml_wiring) wiring = { 0 };

	list_each (const struct logic_field, line, lines)
		if (text_equal(line->key, "next") && !text_is_empty(line->value) &&
		    find_next(pou, step, line->value, &wanted, why))
			return -why->code;
	logic_each_value (next, step, "next") {
		bool stays = list_has(&wanted, next->node);

		while (list_remove(&wanted, next->node))
			;
		if (!stays && lines_settle(authoring, lines, "next"))
			list_add(&unwanted, next->node);
	}
	if (!wanted.count && !unwanted.count)
		return 0;
	iml_wiring_open(&wiring, authoring->log, step->node->parent);
	/* New arrows come first, so that a transition that is led elsewhere stays. */
	list_each (const struct xml_node, next, &wanted)
		if (iml_connect(&wiring, step->node, next, why))
			return -why->code;
	list_each (const struct xml_node, next, &unwanted)
		if (iml_disconnect(&wiring, step->node, next, why))
			return -why->code;
	iml_wiring_finish(&wiring);
	return unwanted.count ? references_check_kept(authoring, why) : 0;
}

static int write_step(const struct authoring *authoring, const struct logic_item *pou,
		      const struct logic_item *step, const struct list *lines, struct diag *why)
{
	static const char *const keys[] = { "start",	  "end",      "buffer",
					    "next",	  "resource", "start-status",
					    "end-status", "initial",  NULL };
	const char *initial = lines_value(lines, "initial");

	if (initial && !text_equal(initial, "true") && !text_equal(initial, "false"))
		return diag_fail(why, EINVAL, "'initial': not true or false: '%s'", initial);
	if (lines_change(authoring, step, lines, "initial"))
		xml_set_attr(authoring->log, step->node, "initialStep",
			     text_equal(initial, "true") ? initial : NULL);
	if (lines_check_keys(step, lines, keys, why) || write_times(authoring, step, lines, why) ||
	    iml_write_lane(authoring, pou, step, lines, why))
		return -why->code;
	return write_arrows(authoring, pou, step, lines, why);
}

static int write_item(const struct authoring *authoring, const struct logic_item *item,
		      const struct list *lines, struct diag *why)
{
	if (!xml_is(item->node, "Resource"))
		return write_step(authoring, item->parent->parent, item, lines, why);
	if (iml_write_resource(authoring, item, lines, why))
		return -why->code;
	return references_check_kept(authoring, why);
}

static struct xml_node *after_resources(const struct xml_node *body)
{
	struct xml_node *before = NULL;

	xml_each_named (resource, body, "Resource")
		before = resource;
	return before ? before->next : xml_child(body, "TimeInformation");
}

static int add_item(const struct authoring *authoring, const struct logic_item *owner,
		    const char *group, const char *name, const struct list *lines, struct diag *why)
{
	struct xml_node *body = xml_child(owner->node, "MainBody");
	bool is_step = text_equal(group, "steps");
	struct logic_item item = { .shape = LOGIC_RECORD, .name = name };

	if (references_follow_name(authoring, NULL, name, why))
		return -why->code;
	item.node = iml_add_element(authoring->log, body, is_step ? "IMLStep" : "Resource", name,
				    is_step ? NULL : after_resources(body));
	lines_adopt_id(authoring, item.node, "uuid", lines);
	return is_step ? write_step(authoring, owner, &item, lines, why)
		       : iml_write_resource(authoring, &item, lines, why);
}

static int remove_item(const struct authoring *authoring, const struct logic_item *item,
		       struct diag *why)
{
	struct xml_node *body = item->node->parent;
	SCOPED(iml_wiring) wiring = { 0 };

	if (xml_is(item->node, "Resource") && item->parent->children.count == 1)
		return refuse(why, EBUSY, "logic-schema",
			      "a timing diagram needs a resource, and '%s' is the last",
			      item->name);
	iml_wiring_open(&wiring, authoring->log, body);
	if (iml_remove(&wiring, item->node, why) || iml_check_unused(body, item->node, why))
		return -why->code;
	iml_wiring_finish(&wiring);
	return references_check_kept(authoring, why);
}

static int rename_item(const struct authoring *authoring, const struct logic_item *item,
		       const char *name, struct diag *why)
{
	xml_set_attr(authoring->log, item->node, "name", name);
	return references_follow_name(authoring, item, name, why);
}

const struct author author_iml_steps = {
	.serves = serves,
	.shape = LOGIC_RECORD,
	.write = write_item,
	.add = add_item,
	.remove = remove_item,
	.rename = rename_item,
};
