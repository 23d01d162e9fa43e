/* PLCopen XML: where its POUs, data types and global variables are, and what a POU holds. */
#include "plcopen.h"

#include "amlfs/logic/builder.h"
#include "pou.h"

static void add_declaration(struct logic_model *model, struct logic_item *pou)
{
	struct xml_node *node = pou_plain_declaration(pou->node);
	SCOPED(buffer) text = { 0 };

	if (!node)
		node = pou_plain_declaration(xml_child(pou->node, "interface"));
	if (!node)
		return;
	pou_add_source(&text, node);
	logic_add_text(model, pou, "declaration.st", buffer_string(&text), node);
}

static void add_routines(struct logic_model *model, struct logic_item *pou, const char *list,
			 const char *element, const char *group)
{
	xml_each_named (node, xml_child(pou->node, list), element)
		pou_fill_routine(model,
				 logic_add_item(model, logic_group(model, pou, group), LOGIC_FOLDER,
						xml_attr(node, "name"), node),
				 xml_child(node, "body"));
}

static void add_pou(struct logic_model *model, struct logic_item *parent, struct xml_node *node,
		    const char *name, const char *type);

/* An interface lists its members in an element `group`; a function block has them in addData. */
static void add_members(struct logic_model *model, struct logic_item *pou, const char *group,
			const char *element, const char *type)
{
	SCOPED(list) members = { 0 };

	xml_each_named (node, pou_child(pou->node, group), element)
		list_add(&members, node);
	pou_find_extensions(&members, pou->node, element);
	list_each (struct xml_node, node, &members)
		add_pou(model, logic_group(model, pou, group), node, xml_attr(node, "name"), type);
}

static void add_pou(struct logic_model *model, struct logic_item *parent, struct xml_node *node,
		    const char *name, const char *type)
{
	struct logic_item *pou = logic_add_item(model, parent, LOGIC_FOLDER, name, node);

	logic_add_field(model, pou, "kind", pou_code_of(xml_child(node, "body")).kind);
	logic_add_field(model, pou, "type", type);
	pou_add_type_field(model, pou, "returns",
			   xml_child(xml_child(node, "interface"), "returnType"));
	pou_add_relations(model, pou);
	pou_add_identity(model, pou);
	xml_each_named (interface, node, "interface")
		pou_add_variables(model, pou, interface);
	xml_each_named (body, node, "body")
		pou_add_body(model, pou, body);
	add_declaration(model, pou);
	add_routines(model, pou, "actions", "action", "actions");
	add_routines(model, pou, "transitions", "transition", "conditions");
	add_members(model, pou, "methods", "Method", "method");
	add_members(model, pou, "properties", "Property", "property");
	xml_each_named (accessor, node, "GetAccessor")
		add_pou(model, pou, accessor, "get", "method");
	xml_each_named (accessor, node, "SetAccessor")
		add_pou(model, pou, accessor, "set", "method");
}

/* CODESYS and TwinCAT keep an application's objects in addData/data, at various depths. */
static bool is_listed(const struct xml_node *node, const char *local, const char *list)
{
	return xml_is(node, local) && (xml_is(node->parent, list) || xml_is(node->parent, "data"));
}

static bool is_global_list(const struct xml_node *node)
{
	return (xml_is(node, "globalVars") || xml_is(node, "accessVars") ||
		xml_is(node, "configVars")) &&
	       !xml_is(node->parent, "interface") && !xml_is(node->parent, POU_REPEATED_LISTS);
}

void plcopen_read(struct logic_model *model)
{
	struct logic_item *top = logic_top(model);

	pou_add_identity(model, top);
	xml_each_below (node, top->node) {
		if (is_listed(node, "pou", "pous")) {
			add_pou(model, top, node, xml_attr(node, "name"),
				xml_attr(node, "pouType"));
		} else if (is_listed(node, "Interface", "pous")) {
			add_pou(model, top, node, xml_attr(node, "name"), "interface");
		} else if (is_listed(node, "dataType", "dataTypes")) {
			const struct xml_node *base = xml_child(node, "baseType");

			pou_add_data_type(model, node, base ? base->first : NULL);
		} else if (is_listed(node, "union", "dataTypes")) {
			pou_add_data_type(model, node, node);
		} else if (is_global_list(node)) {
			pou_add_globals(model, node);
		}
	}
	pou_add_configurations(model);
	logic_index_ids(model, "globalId");
	logic_index_ids(model, "globalID"); /* as some files spell it */
}
