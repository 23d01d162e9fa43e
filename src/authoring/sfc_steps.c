/* The author of the steps of an SFC. Transitions follow from their `next` lines. */
#include <strings.h>

#include "amlfs/formats/spelling.h"
#include "model_references.h"
#include "sfc_layout.h"
#include "sfc_record.h"
#include "sfc_wiring.h"
#include "variable.h"

static const char *const keys[] = { "initial", "action", "next", NULL };

static bool serves(const struct logic_item *owner, const char *group)
{
	return text_equal(group, "steps") && sfc_body_of(owner);
}

static int set_initial(const struct sfc_chart *chart, struct xml_node *node, const char *value,
		       struct diag *why)
{
	bool is_initial = value && strcasecmp(value, "true") == 0;

	if (value && !is_initial && strcasecmp(value, "false") != 0)
		return sfc_invalid(why, "'initial' is true or false, and not '%s'", value);
	if (is_initial == pou_flag(node, "initialStep"))
		return 0;
	if (xml_is(node, "macroStep"))
		return sfc_invalid(why, "a macro step cannot be initial");
	sfc_set_flag(chart, node, "initialStep", is_initial);
	sfc_update_codesys(chart, node, CODESYS_INITIAL, is_initial ? "TRUE" : "FALSE");
	return 0;
}

/* Whether the step `name` is on that side of a transition, and whether any other is. */
struct side {
	bool has_step, has_others;
};

static struct side side_of(struct sfc_chart *chart, const struct xml_node *transition,
			   enum sfc_way way, const char *name)
{
	SCOPED(list) steps = { 0 };
	struct side side = { 0 };

	sfc_find_neighbours(chart, transition, way, &steps);
	list_each (const struct xml_node, step, &steps)
		*(sfc_is_named(step, name) ? &side.has_step : &side.has_others) = true;
	return side;
}

/* Let the transitions of a step that lead to `old` lead to `new`, or with NULL not there. */
static int redirect(struct sfc_chart *chart, const struct logic_item *step, const char *old,
		    struct xml_node *new, struct diag *why)
{
	SCOPED(list) transitions = { 0 };

	sfc_find_neighbours(chart, step->node, SFC_ON, &transitions);
	list_each (struct xml_node, transition, &transitions) {
		struct side to = side_of(chart, transition, SFC_ON, old);
		bool joins = side_of(chart, transition, SFC_BACK, step->name).has_others;

		if (!to.has_step || sfc_kind_of(transition) != SFC_TRANSITION)
			continue;
		if (joins && (new || to.has_others))
			return refuse(why, EINVAL, "logic-wiring",
				      "other steps share the transition to '%s'; "
				      "change its 'from' or 'to' instead",
				      old);
		if (!new && !joins && !to.has_others)
			sfc_remove(chart, transition);
		else if (sfc_detach(chart, transition, joins ? SFC_BACK : SFC_ON,
				    joins ? step->name : old, why))
			return -why->code;
		if (new)
			sfc_attach(chart, transition, SFC_ON, new);
	}
	return 0;
}

/* The plant must not take a new way before someone has said when. */
static int add_next(struct sfc_chart *chart, struct xml_node *node, struct xml_node *next,
		    struct diag *why)
{
	struct xml_node *transition = sfc_add_transition(chart, node);

	sfc_attach(chart, transition, SFC_ON, next);
	return transition_set_condition(chart, transition, "FALSE", why);
}

/* A line that takes the place of another keeps that one's transition, and so its condition. */
static int set_next(struct sfc_chart *chart, struct xml_node *node, const struct logic_item *step,
		    const struct list *fields, bool is_unfinished, struct diag *why)
{
	const struct list none = { 0 }, *shown = step ? &step->fields : &none;
	SCOPED(list) gone = { 0 };
	SCOPED(list) added = { 0 };
	int status = 0;

	sfc_find_extra(shown, fields, "next", &gone);
	sfc_find_extra(fields, shown, "next", &added);
	/* The lines that seem to be gone may still come. */
	if (is_unfinished)
		gone.count = 0;
	if (added.count && gone.count > added.count)
		return refuse(why, EINVAL, "logic-wiring",
			      "it is not clear which transition shall lead to '%s'; "
			      "change one 'next' at a time",
			      (const char *)added.items[0]);
	for (size_t i = 0; (i < gone.count || i < added.count) && !status; i++) {
		struct xml_node *next = NULL;

		if (i < added.count && sfc_find_step(chart, added.items[i], &next, why))
			return -why->code;
		status = step && i < gone.count ? redirect(chart, step, gone.items[i], next, why)
						: add_next(chart, node, next, why);
	}
	return status;
}

static int fill(struct sfc_chart *chart, struct xml_node *node, const struct logic_item *step,
		const struct list *fields, bool is_unfinished, struct diag *why)
{
	int status = sfc_check_keys(step, fields, keys, why);

	if (!status)
		status = set_initial(chart, node, sfc_value(fields, "initial"), why);
	if (!status)
		status = sfc_set_actions(chart, node, step, fields, why);
	return status ? status : set_next(chart, node, step, fields, is_unfinished, why);
}

static int write_step(const struct authoring *authoring, const struct logic_item *item,
		      const struct list *fields, struct diag *why)
{
	SCOPED(sfc_chart) chart = sfc_chart_around(authoring, item);
	SCOPED(list) gone = { 0 };
	int status = fill(&chart, item->node, item, fields, authoring->is_unfinished, why);

	sfc_find_extra(&item->fields, fields, "next", &gone);
	if (status || !gone.count || authoring->is_unfinished)
		return status;
	return references_check_kept(authoring, why);
}

/* Steps share their names with the variables, actions and named transitions of the POU. */
static int check_name(const struct logic_item *owner, const struct logic_item *step,
		      const char *name, struct diag *why)
{
	static const char *const groups[] = { "steps", "variables", "actions", "conditions" };

	if (!sfc_is_identifier(name))
		return sfc_invalid(why, "the name '%s' is not an IEC 61131-3 identifier", name);
	for (const struct logic_item *pou = owner; pou; pou = pou->parent)
		for (size_t i = 0; i < COUNT_OF(groups); i++)
			list_each (const struct logic_item, other, logic_parts(pou, groups[i]))
				if (other != step && strcasecmp(other->name, name) == 0)
					return refuse(why, EEXIST, "logic-name-unique",
						      "the name '%s' is taken by '%s/%s'", name,
						      groups[i], other->name);
	return 0;
}

static int add_step(const struct authoring *authoring, const struct logic_item *owner,
		    const char *group, const char *name, const struct list *fields,
		    struct diag *why)
{
	if (check_name(owner, NULL, name, why) ||
	    references_follow_name(authoring, NULL, name, why))
		return -why->code;

	SCOPED(sfc_chart) chart = sfc_chart_of(authoring->log, owner, sfc_body_of(owner));
	struct xml_node *node = sfc_add_element(&chart, SFC_STEP, NULL);

	(void)group;
	xml_set_attr(chart.log, node, "name", name);
	sfc_draw_step(&chart, node);
	return fill(&chart, node, NULL, fields, authoring->is_unfinished, why);
}

/* The step, and the jumps to it. A jump to a name that several steps have stays with the others. */
static void find_entries(const struct sfc_chart *chart, const struct logic_item *step,
			 struct list *entries)
{
	struct xml_node *only;
	struct diag unused = { 0 };

	list_add(entries, step->node);
	if (sfc_find_step(chart, step->name, &only, &unused))
		return;
	xml_each_child (element, chart->body)
		if (sfc_kind_of(element) == SFC_JUMP && sfc_is_named(element, step->name))
			list_add(entries, element);
}

static int remove_step(const struct authoring *authoring, const struct logic_item *item,
		       struct diag *why)
{
	SCOPED(sfc_chart) chart = sfc_chart_around(authoring, item);
	SCOPED(list) entries = { 0 };
	SCOPED(list) transitions = { 0 };

	find_entries(&chart, item, &entries);
	list_each (const struct xml_node, entry, &entries)
		for (enum sfc_way way = SFC_BACK; way <= SFC_ON; way++)
			sfc_find_neighbours(&chart, entry, way, &transitions);
	list_each (struct xml_node, entry, &entries)
		sfc_remove(&chart, entry);
	list_each (struct xml_node, transition, &transitions)
		if (sfc_kind_of(transition) == SFC_TRANSITION &&
		    (!sfc_flow(&chart, transition, SFC_BACK).count ||
		     !sfc_flow(&chart, transition, SFC_ON).count))
			sfc_remove(&chart, transition);
	return sfc_check_unused(authoring, item, why);
}

static int rename_step(const struct authoring *authoring, const struct logic_item *item,
		       const char *name, struct diag *why)
{
	const struct logic_item *owner = item->parent->parent;
	SCOPED(sfc_chart) chart = sfc_chart_around(authoring, item);
	SCOPED(list) entries = { 0 };

	if (check_name(owner, item, name, why))
		return -why->code;
	list_each (const struct logic_item, variable, logic_parts(owner, "variables"))
		if (strcasecmp(variable->name, item->name) == 0)
			return pou_refuse(why, "the step is also declared as a variable");
	if (sfc_rename_in_users(authoring, item, name, why))
		return -why->code;
	find_entries(&chart, item, &entries);
	list_each (struct xml_node, entry, &entries) {
		xml_set_attr(chart.log, entry, entry == item->node ? "name" : "targetName", name);
		sfc_update_codesys(&chart, entry, CODESYS_NAME, name);
	}
	return 0;
}

const struct author author_sfc_steps = {
	.serves = serves,
	.shape = LOGIC_RECORD,
	.write = write_step,
	.add = add_step,
	.remove = remove_step,
	.rename = rename_step,
};
