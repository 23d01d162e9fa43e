/* Declarations: the variables of a POU, global variables and data types. */
#include <limits.h>

#include "amlfs/logic/builder.h"
#include "pou.h"

static const char *direction_of(const struct xml_node *list)
{
	static const struct {
		const char *list, *direction;
	} directions[] = {
		{ "inputVars", "in" },
		{ "outputVars", "out" },
		{ "inOutVars", "inout" },
		{ "localVars", "local" },
		{ "Vars", "local" },
		{ "tempVars", "temp" },
		{ "externalVars", "external" },
		{ "globalVars", "global" },
		{ "accessVars", "access" },
		{ "configVars", "config" },
	};

	for (size_t i = 0; i < COUNT_OF(directions); i++)
		if (pou_is(list, directions[i].list))
			return directions[i].direction;
	return NULL;
}

static void add_initial(struct logic_model *model, struct logic_item *item)
{
	SCOPED(buffer) initial = { 0 };

	pou_add_value(&initial, pou_child(item->node, "initialValue"));
	logic_add_field(model, item, "initial", buffer_string(&initial));
}

static void add_qualifiers(struct logic_model *model, struct logic_item *variable)
{
	static const char *const flags[] = { "constant",   "retain",	 "nonretain",
					     "non_retain", "persistent", "nonpersistent" };
	const char *edge = xml_attr(variable->node, "edgeDetection");

	for (size_t i = 0; i < COUNT_OF(flags); i++)
		if (pou_flag(variable->node->parent, flags[i]))
			logic_add_field(model, variable, "qualifier", flags[i]);
	if (!text_equal(edge, "none"))
		logic_add_field(model, variable, "edge", edge);
}

static bool is_variable(const struct xml_node *node)
{
	return pou_is(node, "variable") || pou_is(node, "accessVariable") ||
	       pou_is(node, "configVariable");
}

static void add_variable(struct logic_model *model, struct logic_item *group, struct xml_node *node,
			 const char *scope)
{
	const char *path = xml_attr(node, "instancePathAndName");
	const char *name = text_or(xml_attr(node, "name"), text_or(xml_attr(node, "alias"), path));
	struct logic_item *variable = logic_add_item(model, group, LOGIC_RECORD, name, node);

	variable->editor = pou_is(node, "accessVariable") ? NULL : &pou_initial_editor;
	logic_add_field(model, variable, "direction", direction_of(node->parent));
	pou_add_type_field(model, variable, "type", pou_child(node, "type"));
	add_initial(model, variable);
	logic_add_field(model, variable, "address",
			text_or(xml_attr(node, "address"),
				xml_attr(xml_child(node, "Address"), "address")));
	add_qualifiers(model, variable);
	logic_add_field(model, variable, "path", path);
	logic_add_field(model, variable, "scope", scope);
	pou_add_identity(model, variable);
}

static void collect(struct list *variables, const struct xml_node *list)
{
	xml_each_child (node, list)
		if (is_variable(node))
			list_add(variables, node);
}

static unsigned long rank_of(const struct xml_node *variable)
{
	const char *order = xml_attr(variable, "orderWithinParamSet");

	return order ? strtoul(order, NULL, 10) : ULONG_MAX;
}

static int by_rank(const void *a, const void *b)
{
	return (rank_of(a) > rank_of(b)) - (rank_of(a) < rank_of(b));
}

void pou_add_variables(struct logic_model *model, struct logic_item *pou,
		       const struct xml_node *owner)
{
	SCOPED(list) variables = { 0 };

	if (!owner)
		return;
	xml_each_named (parameters, owner, "Parameters")
		xml_each_child (list, parameters)
			collect(&variables, list);
	list_sort(&variables, by_rank);
	xml_each_child (list, owner)
		collect(&variables, list);
	list_each (struct xml_node, node, &variables)
		add_variable(model, logic_group(model, pou, "variables"), node, NULL);
}

/* The names of the configuration, the resource and the list itself, with dots between. */
static void add_scope(struct buffer *out, const struct xml_node *node)
{
	if (!node->parent)
		return;

	const char *name = pou_is(node, "data") ? NULL : xml_attr(node, "name");

	add_scope(out, node->parent);
	if (!text_is_empty(name))
		buffer_printf(out, "%s%s", out->size ? "." : "", name);
}

void pou_add_globals(struct logic_model *model, const struct xml_node *list)
{
	SCOPED(list) variables = { 0 };
	SCOPED(buffer) scope = { 0 };

	collect(&variables, list);
	add_scope(&scope, list);
	list_each (struct xml_node, node, &variables)
		add_variable(model, logic_group(model, logic_top(model), GLOBAL_VARIABLES), node,
			     buffer_string(&scope));
}

void pou_add_data_type(struct logic_model *model, struct xml_node *node,
		       const struct xml_node *form)
{
	struct logic_item *types = logic_group(model, logic_top(model), DATA_TYPES);
	struct logic_item *item =
		logic_add_item(model, types, LOGIC_RECORD, xml_attr(node, "name"), node);
	SCOPED(buffer) type = { 0 };

	pou_add_type_form(&type, form);
	logic_add_field(model, item, "type", buffer_string(&type));
	add_initial(model, item);
	pou_add_identity(model, item);
}
