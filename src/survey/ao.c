/* Automation Objects: their names, and what connections, parameters and associations refer to. */
#include "outline.h"

struct object {
	struct survey *survey;
	struct map variables, blocks; /* struct logic_item, by name */
};

static void object_release(struct object *object)
{
	map_release(&object->variables);
	map_release(&object->blocks);
}

/* NULL if it is absent, or has been reported for its syntax. */
static const char *sound_attribute(const struct object *object, const struct xml_node *node,
				   const char *name)
{
	const char *value = xml_attr(node, name);

	return value && !map_get_pointer(&object->survey->malformed, value) ? value : NULL;
}

static void index_names(const struct object *object, struct map *index, const struct list *items)
{
	list_each (const struct logic_item, item, items) {
		if (!map_get(index, item->name))
			map_put(index, item->name, item);
		else if (*item->name)
			report(object->survey->checker, RULE_AO_NAME_UNIQUE, item->node,
			       "another <%s> is named '%s'; expected each name once",
			       item->node->name->local, item->name);
	}
}

static const struct logic_item *type_in(struct survey *survey, struct part *part, const char *name)
{
	const struct logic_model *model =
		part ? logic_shelf_model(survey->checker->shelf, part) : NULL;
	const struct logic_item *top = model ? logic_top(model) : NULL;

	if (!top || !outline_offers("AOType|AOModelType", top->node->name->local))
		return NULL;
	return text_equal(xml_attr(top->node, "name"), name) ? top->children.items[0] : NULL;
}

/* At its location, or else among the project's documents. NULL if it is not at hand. */
static const struct logic_item *type_of(struct survey *survey, const struct logic_item *block)
{
	const char *name = logic_value(block, "type"), *location = logic_value(block, "location");
	const struct document *from = survey->document;
	const struct logic_item *type = NULL;

	if (name && location)
		return type_in(survey, store_resolve(from->project->store, from->part, location),
			       name);
	list_each (struct part, part, &survey->logic_parts)
		if (name && !type)
			type = type_in(survey, part, name);
	return type;
}

/* `directions` are those that the variable may have, and `wanted` says so in words. */
static void check_variable(const struct object *object, const struct xml_node *node,
			   const struct logic_item *block, const char *name, const char *directions,
			   const char *wanted)
{
	const struct logic_item *type = type_of(object->survey, block);
	bool exists = false;

	if (!type)
		return;
	list_each (const struct logic_item, variable, logic_parts(type, "variables")) {
		if (!text_equal(variable->name, name))
			continue;
		if (outline_offers(directions, logic_value(variable, "direction")))
			return;
		exists = true;
	}
	report(object->survey->checker, RULE_AO_RESOLVES, node, "'%s.%s' %s; expected %s of '%s'",
	       block->name, name, exists ? "has the wrong direction" : "does not exist", wanted,
	       type->name);
}

static void check_end(const struct object *object, const struct xml_node *connection,
		      bool is_source)
{
	const char *end = sound_attribute(object, connection, is_source ? "source" : "destination");
	const char *period = end ? strchr(end, '.') : NULL;

	if (!period)
		return;

	SCOPED_STRING name = xstrndup(end, (size_t)(period - end));
	SCOPED_STRING cause = xasprintf("%s\n%s", object->survey->document->part->label, name);
	const struct logic_item *block = map_get(&object->blocks, name);

	if (block)
		check_variable(object, connection, block, period + 1, is_source ? "out" : "in",
			       is_source ? "an output" : "an input");
	else
		report_cause(object->survey->checker, RULE_AO_RESOLVES, connection, cause,
			     "no <AOModel> is named '%s'; expected one in this diagram", name);
}

static void check_association(const struct object *object, const struct xml_node *association)
{
	const char *list = sound_attribute(object, association, "varList");
	SCOPED_STRING names = list ? xstrdup(list) : NULL;

	for (char *rest = names; rest;) {
		SCOPED_STRING name = text_trimmed(strsep(&rest, ","));

		if (!map_get(&object->variables, name))
			report(object->survey->checker, RULE_AO_RESOLVES, association,
			       "no variable is named '%s'; expected one of this <Interface>", name);
	}
}

void survey_automation_object(struct survey *survey, const struct logic_item *pou)
{
	SCOPED(object) object = { .survey = survey };

	survey_automation_form(survey, pou->node);
	index_names(&object, &object.variables, logic_parts(pou, "variables"));
	index_names(&object, &object.blocks, logic_parts(pou, "blocks"));
	xml_each_named (association, xml_child(pou->node, "Interface"), "Association")
		check_association(&object, association);
	list_each (const struct logic_item, block, logic_parts(pou, "blocks")) {
		xml_each_named (parameter, block->node, "Parameter") {
			const char *name = sound_attribute(&object, parameter, "destination");

			if (name)
				check_variable(&object, parameter, block, name, "parameter|in",
					       "a parameter or an input");
		}
	}
	list_each (const struct logic_item, connection, logic_parts(pou, "connections")) {
		check_end(&object, connection->node, true);
		check_end(&object, connection->node, false);
	}
}
