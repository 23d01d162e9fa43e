/* The logic documents of a project, and the rules that hold in all their formats. */
#include <ctype.h>

#include "amlfs/base/guid.h"
#include "amlfs/logic/literal.h"
#include "logic_code.h"

static void check_ids(struct survey *survey, const char *attribute)
{
	SCOPED(map) seen = { 0 };

	xml_each_below (node, survey->document->xml->root) {
		const char *id = xml_attr(node, attribute);
		const struct xml_node *first =
			text_is_empty(id) ? NULL : map_get_number(&seen, id_hash(id));

		if (first && id_equal(xml_attr(first, attribute), id))
			report(survey->checker, RULE_LOGIC_ID_UNIQUE, node,
			       "the <%s> in line %u has the %s '%s' too; expected each once",
			       first->name->local, xml_line(first), attribute, id);
		else if (!text_is_empty(id))
			map_put_number(&seen, id_hash(id), node);
	}
}

static void check_uuid_form(struct survey *survey)
{
	xml_each_below (node, survey->document->xml->root) {
		const char *uuid = xml_attr(node, "uuid");

		if (uuid && text_equal(node->name->uri, survey->document->xml->root->name->uri) &&
		    !guid_is_valid(uuid))
			report_habit(
				survey, RULE_ID_UUID, node,
				"the uuid '%s' is not a GUID; expected 32 hexadecimal digits, as uuidgen prints them",
				uuid);
	}
}

/* A file may hold a constant's name or a constant expression, which only a compiler can judge. */
static bool is_meant_as_literal(const char *value)
{
	if (*value == '\'' || *value == '"')
		return true;
	if (strpbrk(value, "*/( ") || strchr(value + 1, '+'))
		return false;
	return strchr(value, '#') || !(isalpha((unsigned char)*value) || *value == '_');
}

static void check_initial(struct survey *survey, const struct logic_item *item)
{
	const char *value = logic_value(item, "initial");
	struct diag why;

	if (value && is_meant_as_literal(value) &&
	    literal_check(literal_type_of(item), value, &why))
		report(survey->checker, RULE_LOGIC_INITIAL_VALUE, item->node, "%s", why.text);
}

static void check_parameter_order(struct survey *survey, const struct logic_item *pou)
{
	SCOPED(map) seen = { 0 };

	list_each (const struct logic_item, variable, logic_parts(pou, "variables")) {
		const char *order = xml_attr(variable->node, "orderWithinParamSet");

		if (!order)
			continue;

		uint64_t rank = strtoull(order, NULL, 10);
		const struct logic_item *first = map_get_number(&seen, rank);

		if (first)
			report_habit(survey, RULE_LOGIC_PARAMETER_ORDER, variable->node,
				     "'%s' has the orderWithinParamSet %s too; expected each once",
				     first->name, order);
		else
			map_put_number(&seen, rank, variable);
	}
}

static uint64_t identifier_hash(const char *name)
{
	uint64_t hash = 0;

	for (; *name; name++)
		hash = hash_mix(hash, (uint64_t)tolower((unsigned char)*name));
	return hash;
}

/* IEC 61131-3 does not tell upper from lower case. */
static void claim_name(struct survey *survey, struct map *seen, const struct xml_node *node,
		       const char *noun)
{
	const char *name = xml_attr(node, "name");

	if (text_is_empty(name))
		return;
	if (map_get_number(seen, identifier_hash(name)))
		report(survey->checker, RULE_LOGIC_NAME_UNIQUE, node,
		       "another %s is named '%s'; expected each name once, whatever its case", noun,
		       name);
	map_put_number(seen, identifier_hash(name), node);
}

static void check_block_names(struct survey *survey, const struct xml_node *list, const char *tag)
{
	SCOPED(map) seen = { 0 };

	xml_each_named (block, list, tag)
		claim_name(survey, &seen, block, "block");
}

static void check_variable_names(struct survey *survey, const struct logic_item *pou)
{
	SCOPED(map) seen = { 0 };

	list_each (const struct logic_item, variable, logic_parts(pou, "variables"))
		claim_name(survey, &seen, variable->node, "variable");
}

static void check_sequence(struct survey *survey, const struct logic_item *pou)
{
	const struct list *steps = logic_parts(pou, "steps");
	SCOPED(map) seen = { 0 };
	bool has_start = !steps->count;

	list_each (const struct logic_item, step, steps) {
		has_start |= logic_value(step, "initial") != NULL;
		if (*step->name && map_get_number(&seen, identifier_hash(step->name)))
			report(survey->checker, RULE_SFC_FORM, step->node,
			       "another step is named '%s'; expected each name once", step->name);
		map_put_number(&seen, identifier_hash(step->name), step);
	}
	if (!has_start)
		report(survey->checker, RULE_SFC_FORM, pou->node,
		       "the chart never starts; expected an initial step");
	list_each (const struct logic_item, transition, logic_parts(pou, "transitions"))
		logic_each_value (to, transition, "to")
			if (!to->item)
				report(survey->checker, RULE_SFC_FORM, to->node,
				       "the jump leads to '%s'; expected a step of this chart",
				       to->value);
}

static void check_unread(struct survey *survey, const struct logic_item *item)
{
	SCOPED(buffer) parts = { 0 };

	logic_each_value (field, item, "unread")
		buffer_printf(&parts, "%s%s", parts.size ? ", " : "", field->value);
	if (parts.size)
		report(survey->checker, RULE_LOGIC_UNREAD, item->node,
		       "amlfs keeps this content, but does not show or check it: %s", parts.data);
}

static void check_item(struct survey *survey, const struct logic_item *item)
{
	const char *kind = logic_value(item, "kind");
	const struct xml_node *body = xml_child(item->node, "MainBody");

	check_unread(survey, item);
	check_initial(survey, item);
	check_parameter_order(survey, item);
	if (xml_is(item->node, "FunctionBlock") || xml_is(item->node, "pou"))
		check_variable_names(survey, item);
	if (text_equal(kind, "sfc"))
		check_sequence(survey, item);
	else if (text_equal(kind, "math"))
		survey_math(survey, item, body);
	else if (text_equal(kind, "ao"))
		survey_automation_object(survey, item);
	else if (text_equal(kind, "gantt") || text_equal(kind, "network") ||
		 text_equal(kind, "timing") || text_equal(kind, "iml"))
		survey_iml(survey, body, kind);
	list_each (const struct logic_item, child, &item->children)
		check_item(survey, child);
}

static void check_model(struct survey *survey, const struct logic_model *model)
{
	const struct xml_node *root = logic_top(model)->node;

	if (xml_is(root, "AMLLogic")) {
		survey_aml_logic_schema(survey);
		check_uuid_form(survey);
		check_block_names(survey, xml_child(root, "Types"), "FunctionBlock");
	} else if (xml_is(root, "project")) {
		survey_plcopen_schema(survey);
		check_block_names(survey, xml_child(xml_child(root, "types"), "pous"), "pou");
	}
	check_ids(survey, "uuid");
	check_ids(survey, "globalId");
	survey_wiring(survey);
	check_item(survey, logic_top(model));
	survey_code(survey, logic_top(model));
}

static void check_part(struct survey *survey, struct part *part)
{
	struct logic_shelf *shelf = survey->checker->shelf;
	const struct logic_model *model = logic_shelf_model(shelf, part);

	survey->document = project_load(shelf->project, part);
	if (model)
		check_model(survey, model);
	else if (survey->document->error)
		report_unreadable(survey->checker, survey->document, "the logic document");
}

void survey_note_logic(struct survey *survey, struct part *part)
{
	if (logic_shelf_may_hold(survey->checker->shelf, part) &&
	    map_add_pointer(&survey->logic_seen, part))
		list_add(&survey->logic_parts, part);
}

void survey_logic_documents(struct survey *survey, struct project *project)
{
	survey_note_logic(survey, project->root->part);
	list_each (struct part, part, store_parts(project->store))
		survey_note_logic(survey, part);
	list_each (struct part, part, &survey->logic_parts)
		check_part(survey, part);
}
