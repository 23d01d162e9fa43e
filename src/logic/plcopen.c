/* PLCopen XML: the POUs and their variables. */
#include "plcopen.h"

#include "builder.h"

static const char *direction_of(const struct xml_node *list)
{
	static const struct {
		const char *list, *direction;
	} directions[] = {
		{ "inputVars", "in" },	    { "outputVars", "out" },
		{ "inOutVars", "inout" },   { "localVars", "local" },
		{ "tempVars", "temp" },	    { "externalVars", "external" },
		{ "globalVars", "global" }, { "accessVars", "access" },
	};

	for (size_t i = 0; i < COUNT_OF(directions); i++)
		if (xml_is(list, directions[i].list))
			return directions[i].direction;
	return NULL;
}

static void add_variable(struct logic_model *model, struct logic_item *pou, struct xml_node *node)
{
	struct logic_item *variable = logic_add_item(model, logic_group(model, pou, "variables"),
						     LOGIC_RECORD, xml_attr(node, "name"), node);
	SCOPED(buffer) type = { 0 };
	SCOPED(buffer) initial = { 0 };

	plcopen_add_type(&type, xml_child(node, "type"));
	plcopen_add_value(&initial, xml_child(node, "initialValue"));
	logic_add_field(model, variable, "direction", direction_of(node->parent));
	logic_add_field(model, variable, "type", buffer_string(&type));
	logic_add_field(model, variable, "initial", buffer_string(&initial));
	logic_add_field(model, variable, "id", xml_attr(node, "globalId"));
}

static void add_variables(struct logic_model *model, struct logic_item *pou)
{
	xml_each_named (interface, pou->node, "interface")
		xml_each_child (list, interface)
			xml_each_named (variable, list, "variable")
				add_variable(model, pou, variable);
}

static void add_steps(struct logic_model *model, struct logic_item *pou)
{
	xml_each_named (body, pou->node, "body")
		xml_each_named (sfc, body, "SFC")
			plcopen_add_steps(model, pou, sfc);
}

/* A POU may have several bodies, one a worksheet, which read as one text. */
static void add_source(struct logic_model *model, struct logic_item *pou)
{
	SCOPED(buffer) source = { 0 };
	struct xml_node *first = NULL;

	xml_each_named (body, pou->node, "body") {
		struct plcopen_code code = plcopen_code_of(body);

		if (!code.is_text)
			continue;
		plcopen_add_source(&source, code.node);
		if (!first)
			first = code.node;
	}
	if (first)
		logic_add_text(model, pou, "body.st", buffer_string(&source), first);
}

static void add_pou(struct logic_model *model, struct xml_node *node)
{
	struct logic_item *pou =
		logic_add_item(model, logic_top(model), LOGIC_FOLDER, xml_attr(node, "name"), node);

	logic_add_field(model, pou, "kind", plcopen_code_of(xml_child(node, "body")).kind);
	logic_add_field(model, pou, "id", xml_attr(node, "globalId"));
	add_variables(model, pou);
	add_steps(model, pou);
	add_source(model, pou);
}

/* CODESYS and TwinCAT keep an application's POUs in addData/data, at various depths. */
static bool is_pou(const struct xml_node *node)
{
	return xml_is(node, "pou") &&
	       (xml_is(node->parent, "pous") || xml_is(node->parent, "data"));
}

void plcopen_read(struct logic_model *model)
{
	const struct xml_node *project = logic_top(model)->node;

	xml_each_below (node, project)
		if (is_pou(node))
			add_pou(model, node);
	logic_index_ids(model, "globalId");
}
