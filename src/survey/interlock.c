/* Interlocks: their groups, the links between those, and the logic of a source group. */
#include "amlfs/caex/interlock.h"

#include <strings.h>

#include "amlfs/caex/plant.h"
#include "amlfs/logic/literal.h"
#include "amlfs/xml/datatype.h"
#include "survey.h"

#define GROUPS (TRAIT(IS_INTERLOCK_SOURCE) | TRAIT(IS_INTERLOCK_TARGET))

/* What breaks its data type has been reported as that. */
static void check_safe_value(struct survey *survey, const struct xml_node *result)
{
	const struct xml_node *attribute =
		caex_named_child(result, CAEX_ATTRIBUTE, "SafeConditionEquals");
	const char *value = caex_value(attribute);

	if (!text_is_empty(value) && !datatype_accepts(datatype_find("xs:boolean"), value) &&
	    datatype_accepts(datatype_find(check_value_type(attribute)), value))
		report(survey->checker, RULE_INTERLOCK_LOGIC, attribute,
		       "SafeConditionEquals is '%s'; expected true or false", value);
}

/* NULL unless there is just one. */
static const struct logic_item *boolean_output(const struct logic_item *model, size_t *count)
{
	const struct logic_item *output = NULL;

	*count = 0;
	list_each (const struct logic_item, variable, logic_parts(model, "variables")) {
		if (text_equal(logic_value(variable, "direction"), "out") &&
		    strcasecmp(literal_type_of(variable), "BOOL") == 0) {
			output = variable;
			++*count;
		}
	}
	return *count == 1 ? output : NULL;
}

static void check_result(struct survey *survey, const struct xml_node *group,
			 const struct logic_item *model)
{
	const struct xml_node *result = interlock_result(group);
	const struct logic_item *named = survey_logic_item(survey, result);
	size_t count;
	const struct logic_item *output = boolean_output(model, &count);

	/* A function of PLCopen XML gives its result in no variable. */
	if (!count && text_equal(logic_value(model, "returns"), "BOOL"))
		return;
	if (!output)
		report(survey->checker, RULE_INTERLOCK_LOGIC, interlock_model(group),
		       "'%s' has %zu Boolean outputs; expected one result", model->name, count);
	else if (!survey_may_hold(survey, group, CAEX_INTERFACE, IS_INTERLOCK_RESULT))
		report(survey->checker, RULE_INTERLOCK_LOGIC, group,
		       "the group names no result; expected an InterlockingVariableInterface for '%s'",
		       output->name);
	else if (named && named != output && logic_value(named, "direction"))
		report(survey->checker, RULE_INTERLOCK_LOGIC, result,
		       "the result is given as '%s'; expected '%s', the output of '%s'",
		       named->name, output->name, model->name);
}

static void check_logic(struct survey *survey, const struct xml_node *group)
{
	const struct xml_node *interface = interlock_model(group);
	const struct logic_item *model = survey_logic_item(survey, interface);

	if (!model || model->parent->parent)
		return;
	if (!text_equal(logic_value(model, "kind"), "fbd"))
		report(survey->checker, RULE_INTERLOCK_LOGIC, interface,
		       "'%s' is of the kind '%s'; expected a function block diagram", model->name,
		       text_or(logic_value(model, "kind"), "none"));
	else if (survey_is(survey, group, IS_INTERLOCK_SOURCE))
		check_result(survey, group, model);
}

static void check_connector(struct survey *survey, const struct xml_node *connector)
{
	SCOPED(list) peers = { 0 };

	plant_peers(connector, &peers);
	if (!peers.count)
		report(survey->checker, RULE_INTERLOCK_LINK, connector,
		       "the source group stops nothing; expected a link to a target group");
}

void survey_interlock(struct survey *survey, const struct xml_node *element)
{
	uint64_t traits = survey_traits(survey, element);

	caex_each (interface, element, CAEX_INTERFACE) {
		uint64_t its = survey_traits(survey, interface);

		if (its & (TRAIT(IS_INTERLOCK_MODEL) | TRAIT(IS_INTERLOCK_RESULT)) &&
		    !(traits & (GROUPS | TRAIT(IS_UNKNOWN)))) {
			report(survey->checker, RULE_INTERLOCK_GROUP, element,
			       "'%s' refers to interlocking logic; expected its element to be a source or target group",
			       caex_name(interface));
			return;
		}
		if (its & TRAIT(IS_INTERLOCK_RESULT))
			check_safe_value(survey, interface);
		if (its & TRAIT(IS_INTERLOCK_CONNECTOR) && traits & TRAIT(IS_INTERLOCK_SOURCE))
			check_connector(survey, interface);
	}
	if (!(traits & GROUPS))
		return;
	if (!survey_may_hold(survey, element, CAEX_INTERFACE, IS_INTERLOCK_CONNECTOR))
		report(survey->checker, RULE_INTERLOCK_GROUP, element,
		       "the group has no connector; expected an interface of the class InterlockingConnector");
	check_logic(survey, element);
}

static bool may_be_end(struct survey *survey, const struct xml_node *end, unsigned group)
{
	return !survey_is_not(survey, end, IS_INTERLOCK_CONNECTOR) &&
	       !survey_is_not(survey, plant_owner(end), group);
}

void survey_interlock_link(struct survey *survey, const struct xml_node *link,
			   const struct xml_node *a, const struct xml_node *b)
{
	if (!survey_is(survey, a, IS_INTERLOCK_CONNECTOR) &&
	    !survey_is(survey, b, IS_INTERLOCK_CONNECTOR))
		return;
	if ((may_be_end(survey, a, IS_INTERLOCK_SOURCE) &&
	     may_be_end(survey, b, IS_INTERLOCK_TARGET)) ||
	    (may_be_end(survey, b, IS_INTERLOCK_SOURCE) &&
	     may_be_end(survey, a, IS_INTERLOCK_TARGET)))
		return;
	report(survey->checker, RULE_INTERLOCK_LINK, link,
	       "the link joins '%s' and '%s'; expected the connectors of a source group and a target group",
	       caex_name(plant_owner(a)), caex_name(plant_owner(b)));
}
