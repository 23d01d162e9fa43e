/* Declarations: the variables of a POU, global variables and data types. */
#include <limits.h>

#include "amlfs/base/map.h"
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

static void add_initial(struct logic_model *model, struct logic_item *item,
			const struct xml_node *owner)
{
	SCOPED(buffer) initial = { 0 };

	pou_add_value(&initial, pou_child(owner, "initialValue"));
	logic_add_field(model, item, "initial", buffer_string(&initial));
}

/* IEC 61131-10 splits "%IX2.3" in three, but some tools give it whole as the last part. */
static void add_address(struct logic_model *model, struct logic_item *item, const char *label,
			const struct xml_node *node)
{
	const struct xml_node *parts = xml_child(node, "Address");
	const char *location = text_or(xml_attr(parts, "location"), "");
	const char *size = text_or(xml_attr(parts, "size"), "");
	const char *address =
		text_or(xml_attr(node, "address"), text_or(xml_attr(parts, "address"), ""));
	SCOPED_STRING whole = NULL;

	if ((*location || *size) && *address != '%')
		whole = xasprintf("%%%s%s%s", location, size,
				  !*address && pou_flag(parts, "notYetFixed") ? "*" : address);
	pou_add_labelled(model, item, "address", label, text_or(whole, address));
}

/* What the declaration of an instance passes to its FB_init. */
static void add_arguments(struct logic_model *model, struct logic_item *item, const char *label,
			  const struct xml_node *node)
{
	SCOPED(list) holders = { 0 };

	pou_find_extensions(&holders, node, "InputAssignments");
	list_each (const struct xml_node, holder, &holders) {
		xml_each_child (argument, holder) {
			SCOPED_STRING name = pou_text_of(xml_child(argument, "Name"));
			SCOPED_STRING value = pou_text_of(xml_child(argument, "Value"));
			SCOPED_STRING line = xasprintf("%s%s%s", name, *name ? " := " : "", value);

			pou_add_labelled(model, item, "argument", label, line);
		}
	}
}

/* Some tools keep a variable's comments in their own data, one for each language. */
static void add_comments(struct logic_model *model, struct logic_item *item, const char *label,
			 const struct xml_node *data, bool is_comment)
{
	is_comment |= strstr(data->name->local, "Comment") || strstr(data->name->local, "Remark");

	SCOPED_STRING text = text_trimmed(is_comment ? data->text : "");

	pou_add_labelled(model, item, "comment", label, text);
	xml_each_child (child, data)
		add_comments(model, item, label, child, is_comment);
}

/* Of a variable, or with its name as `label`, of a structure's member. */
static void add_extras(struct logic_model *model, struct logic_item *item, const char *label,
		       const struct xml_node *node)
{
	add_arguments(model, item, label, node);
	pou_add_pragmas(model, item, label, node);
	pou_each(data, node, "addData") add_comments(model, item, label, data, false);
}

static void add_qualifiers(struct logic_model *model, struct logic_item *variable,
			   const struct xml_node *list)
{
	static const char *const flags[] = { "constant",   "retain",	 "nonretain",
					     "non_retain", "persistent", "nonpersistent" };
	const char *edge = xml_attr(variable->node, "edgeDetection");
	const char *visibility = xml_attr(list, "accessSpecifier");

	for (size_t i = 0; i < COUNT_OF(flags); i++)
		if (pou_flag(list, flags[i]))
			logic_add_field(model, variable, "qualifier", flags[i]);
	if (!text_equal(edge, "none"))
		logic_add_field(model, variable, "edge", edge);
	if (!text_equal(visibility, "private"))
		logic_add_field(model, variable, "visibility", visibility);
}

static bool is_variable(const struct xml_node *node)
{
	return pou_is(node, "variable") || pou_is(node, "accessVariable") ||
	       pou_is(node, "configVariable");
}

static void collect(struct list *variables, const struct xml_node *list)
{
	xml_each_child (node, list)
		if (is_variable(node))
			list_add(variables, node);
}

static void collect_twins(struct list *twins, const struct xml_node *list)
{
	SCOPED(list) repetitions = { 0 };

	pou_find_extensions(&repetitions, list, POU_REPEATED_LISTS);
	list_each (const struct xml_node, repetition, &repetitions)
		xml_each_child (section, repetition)
			collect(twins, section);
}

static const char *name_of(const struct xml_node *variable)
{
	return text_or(xml_attr(variable, "name"), "");
}

struct xml_node *pou_twin_of(const struct xml_node *variable)
{
	SCOPED(list) twins = { 0 };

	collect_twins(&twins, variable->parent);
	list_each (struct xml_node, twin, &twins)
		if (text_equal(name_of(twin), name_of(variable)))
			return twin;
	return NULL;
}

/* Append each variable of `list` once, and note by its name the section that repeats it. */
static void collect_once(struct list *variables, struct map *sections, const struct xml_node *list)
{
	SCOPED(list) twins = { 0 };
	SCOPED(map) listed = { 0 };

	collect(variables, list);
	collect_twins(&twins, list);
	if (!twins.count)
		return;
	xml_each_child (node, list)
		map_put(&listed, name_of(node), node);
	list_each (const struct xml_node, twin, &twins) {
		map_put(sections, name_of(twin), twin->parent);
		if (!map_get(&listed, name_of(twin)))
			list_add(variables, twin);
	}
}

static void add_variable(struct logic_model *model, struct logic_item *group, struct xml_node *node,
			 const struct map *sections, const char *scope)
{
	const struct xml_node *section = map_get(sections, name_of(node));
	const char *path = xml_attr(node, "instancePathAndName");
	const char *name = text_or(xml_attr(node, "name"), text_or(xml_attr(node, "alias"), path));
	struct logic_item *variable = logic_add_item(model, group, LOGIC_RECORD, name, node);

	variable->editor = pou_is(node, "accessVariable") ? NULL : &pou_initial_editor;
	logic_add_field(model, variable, "direction", direction_of(node->parent));
	pou_add_type_field(model, variable, "type", pou_child(node, "type"));
	add_initial(model, variable, node);
	add_address(model, variable, NULL, node);
	add_qualifiers(model, variable, section ? section : node->parent);
	logic_add_field(model, variable, "access", xml_attr(node, "direction"));
	logic_add_field(model, variable, "path", path);
	logic_add_field(model, variable, "scope", scope);
	add_extras(model, variable, NULL, node);
	pou_add_identity(model, variable);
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
	SCOPED(map) sections = { 0 };

	if (!owner)
		return;
	xml_each_named (parameters, owner, "Parameters")
		xml_each_child (list, parameters)
			collect(&variables, list);
	list_sort(&variables, by_rank);
	xml_each_child (list, owner)
		collect_once(&variables, &sections, list);
	list_each (struct xml_node, node, &variables)
		add_variable(model, logic_group(model, pou, "variables"), node, &sections, NULL);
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
	SCOPED(map) sections = { 0 };
	SCOPED(buffer) scope = { 0 };

	collect_once(&variables, &sections, list);
	add_scope(&scope, list);
	list_each (struct xml_node, node, &variables)
		add_variable(model, logic_group(model, logic_top(model), GLOBAL_VARIABLES), node,
			     &sections, buffer_string(&scope));
	pou_add_pragmas(model, logic_top(model), buffer_string(&scope), list);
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
	add_initial(model, item, pou_child(node, "initialValue") ? node : form);
	pou_add_relations(model, item);
	xml_each_below (member, form) {
		if (xml_is(member, "variable") || xml_is(member, "Member")) {
			add_address(model, item, name_of(member), member);
			add_extras(model, item, name_of(member), member);
		}
	}
	pou_add_identity(model, item);
}
