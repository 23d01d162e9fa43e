#include "iec.h"

#include "amlfs/logic/builder.h"
#include "pou.h"

const char *iec_type_of(const struct xml_node *node)
{
	const char *type =
		node ? xml_attr_ns(node, "http://www.w3.org/2001/XMLSchema-instance", "type")
		     : NULL;

	return text_after_last(text_or(type, ""), ':');
}

void iec_add_variables(struct logic_model *model, struct logic_item *pou,
		       const struct xml_node *owner)
{
	pou_add_variables(model, pou, owner);
}

const char *iec_body_kind(const struct xml_node *body)
{
	return pou_code_of(body).kind;
}

void iec_add_body(struct logic_model *model, struct logic_item *pou, struct xml_node *body)
{
	pou_add_body(model, pou, body);
}

void iec_add_data_type(struct logic_model *model, struct xml_node *declaration)
{
	pou_add_data_type(model, declaration, xml_child(declaration, "UserDefinedTypeSpec"));
}

/* In the words of PLCopen XML. NULL if `node` is no POU. */
static const char *pou_type_of(const struct xml_node *node)
{
	static const char *const types[] = { "program", "functionBlock", "function",
					     "class",	"interface",	 "method" };

	for (size_t i = 0; i < COUNT_OF(types); i++)
		if (pou_is(node, types[i]))
			return types[i];
	return NULL;
}

static struct logic_item *add_folder(struct logic_model *model, struct logic_item *parent,
				     struct xml_node *node)
{
	return logic_add_item(model, parent, LOGIC_FOLDER, xml_attr(node, "name"), node);
}

/* What holds the code of a named transition, or NULL. */
static const struct xml_node *predicate_of(const struct xml_node *transition)
{
	xml_each_below (node, transition)
		if (pou_code_of(node).node)
			return node;
	return NULL;
}

static void add_pou(struct logic_model *model, struct logic_item *parent, struct xml_node *node)
{
	struct logic_item *pou = add_folder(model, parent, node);
	const struct xml_node *body =
		xml_child(node, xml_child(node, "Body") ? "Body" : "MainBody");

	logic_add_field(model, pou, "kind", iec_body_kind(body));
	logic_add_field(model, pou, "type", pou_type_of(node));
	pou_add_type_field(model, pou, "returns", xml_child(node, "ResultType"));
	pou_add_relations(model, pou);
	pou_add_identity(model, pou);
	pou_add_variables(model, pou, node);
	pou_add_body(model, pou, body);
	xml_each_named (action, node, "Action")
		pou_fill_routine(model,
				 add_folder(model, logic_group(model, pou, "actions"), action),
				 xml_child(action, "Body"));
	xml_each_named (transition, node, "Transition")
		pou_fill_routine(
			model, add_folder(model, logic_group(model, pou, "conditions"), transition),
			predicate_of(transition));
	xml_each_named (method, node, "Method")
		add_pou(model, logic_group(model, pou, "methods"), method);
}

static void add_contents(struct logic_model *model, const struct xml_node *parent)
{
	xml_each_child (node, parent) {
		if (xml_is(node, "DataTypeDecl"))
			iec_add_data_type(model, node);
		else if (xml_is(node, "GlobalVars") || xml_is(node, "AccessVars") ||
			 xml_is(node, "ConfigVars"))
			pou_add_globals(model, node);
		else if (pou_type_of(node))
			add_pou(model, logic_top(model), node);
		else if (!xml_is(node, "AddData"))
			add_contents(model, node);
	}
}

static void add_namespaces(struct logic_model *model, const struct xml_node *parent)
{
	xml_each_named (node, parent, "NamespaceDecl") {
		SCOPED(buffer) name = { 0 };

		pou_add_namespace(&name, node);

		struct logic_item *item =
			logic_add_part(model, logic_group(model, logic_top(model), "namespaces"),
				       LOGIC_RECORD, buffer_string(&name), node);

		pou_add_relations(model, item);
		pou_add_identity(model, item);
		add_namespaces(model, node);
	}
}

void iec_read(struct logic_model *model)
{
	struct logic_item *top = logic_top(model);

	if (pou_type_of(top->node)) {
		add_pou(model, top, top->node);
	} else {
		pou_add_identity(model, top);
		add_contents(model, top->node);
	}
	xml_each_named (global, xml_child(top->node, "Types"), "GlobalNamespace") {
		xml_each_named (directive, global, "UsingDirective")
			pou_add_type_field(model, top, "using", directive);
		add_namespaces(model, global);
	}
	pou_add_configurations(model);
	logic_index_ids(model, "globalId");
}
