/* The author of the transitions of an SFC. They are added through a step's `next`. */
#include "amlfs/formats/spelling.h"
#include "model_references.h"
#include "sfc_record.h"
#include "sfc_wiring.h"

static bool serves(const struct logic_item *owner, const char *group)
{
	return text_equal(group, "transitions") && sfc_body_of(owner);
}

/* A record without the key leaves that side as it is. */
static int set_side(struct sfc_chart *chart, const struct logic_item *item,
		    const struct list *fields, enum sfc_way way, bool is_unfinished,
		    struct diag *why)
{
	const char *key = way == SFC_ON ? "to" : "from";
	SCOPED(list) gone = { 0 };
	SCOPED(list) added = { 0 };
	int status = 0;

	if (!sfc_value(fields, key))
		return 0;
	if (!is_unfinished)
		sfc_find_extra(&item->fields, fields, key, &gone);
	sfc_find_extra(fields, &item->fields, key, &added);
	for (size_t i = 0; i < gone.count && !status; i++)
		status = sfc_detach(chart, item->node, way, gone.items[i], why);
	for (size_t i = 0; i < added.count && !status; i++) {
		struct xml_node *step;

		status = sfc_find_step(chart, added.items[i], &step, why);
		if (!status)
			sfc_attach(chart, item->node, way, step);
	}
	return status;
}

static int set_priority(const struct sfc_chart *chart, struct xml_node *node, const char *priority,
			struct diag *why)
{
	enum {
		MOST_DIGITS = 18
	};

	if (priority && !text_equal(priority, xml_original_attr(node, "priority"))) {
		if (chart->is_iec)
			return pou_refuse(why, "only PLCopen XML gives a transition a priority");
		if (priority[strspn(priority, "0123456789")] || strlen(priority) > MOST_DIGITS)
			return sfc_invalid(why, "the priority '%s' is not a whole number from 0",
					   priority);
	}
	xml_set_attr(chart->log, node, "priority", priority);
	return 0;
}

static bool changes_side(const struct logic_item *item, const struct list *fields, const char *key)
{
	SCOPED(list) differing = { 0 };

	sfc_find_extra(&item->fields, fields, key, &differing);
	sfc_find_extra(fields, &item->fields, key, &differing);
	return sfc_value(fields, key) && differing.count;
}

static struct sfc_chart chart_for(const struct authoring *authoring, const struct logic_item *item,
				  const struct list *fields)
{
	if (changes_side(item, fields, "from") || changes_side(item, fields, "to") ||
	    !transition_holds_condition(item->node))
		return sfc_chart_around(authoring, item);
	return sfc_chart_unsurveyed(authoring->log, item->parent->parent, item->node->parent);
}

static int write_transition(const struct authoring *authoring, const struct logic_item *item,
			    const struct list *fields, struct diag *why)
{
	static const char *const keys[] = { "from", "to", "condition", "priority", NULL };
	SCOPED(sfc_chart) chart = chart_for(authoring, item, fields);
	const char *condition = sfc_value(fields, "condition");
	bool is_changed = !text_equal(condition, logic_value(item, "condition"));
	int status = sfc_check_keys(item, fields, keys, why);

	if (!status && is_changed && condition)
		status = transition_set_condition(&chart, item->node, condition, why);
	if (!status && is_changed && !condition && !authoring->is_unfinished)
		status = sfc_invalid(why, "the transition '%s' needs a condition", item->name);
	if (!status)
		status = set_priority(&chart, item->node, sfc_value(fields, "priority"), why);
	for (enum sfc_way way = SFC_BACK; way <= SFC_ON && !status; way++)
		status = set_side(&chart, item, fields, way, authoring->is_unfinished, why);
	return status;
}

static int remove_transition(const struct authoring *authoring, const struct logic_item *item,
			     struct diag *why)
{
	SCOPED(sfc_chart) chart = sfc_chart_around(authoring, item);

	sfc_remove(&chart, item->node);
	return references_check_kept(authoring, why);
}

const struct author author_transitions = {
	.serves = serves,
	.shape = LOGIC_RECORD,
	.write = write_transition,
	.remove = remove_transition,
};
