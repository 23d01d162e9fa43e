#include "ao.h"

#include "amlfs/base/map.h"
#include "amlfs/logic/builder.h"
#include "amlfs/logic/literal.h"
#include "pou.h"

struct object {
	struct logic_model *model;
	struct logic_item *pou;
	struct map blocks; /* by name */
	struct buffer equations;
};

static void object_release(struct object *object)
{
	map_release(&object->blocks);
	buffer_release(&object->equations);
}

static const char *attribute(const struct xml_node *node, const char *name)
{
	return text_or(xml_attr(node, name), "");
}

/* The draft's tables disagree on which of the two an element has. */
static void add_description(struct logic_model *model, struct logic_item *item)
{
	logic_add_field(
		model, item, "description",
		text_or(xml_attr(item->node, "description"), xml_attr(item->node, "comment")));
}

/* A field for each child `local`, made of these attributes, which end with NULL. */
static void add_summaries(struct logic_model *model, struct logic_item *item, const char *key,
			  const struct xml_node *parent, const char *local,
			  const char *const *names)
{
	xml_each_named (node, parent, local) {
		SCOPED(buffer) line = { 0 };

		for (const char *const *name = names; *name; name++)
			if (*attribute(node, *name))
				buffer_printf(&line, "%s%s", line.size ? "; " : "",
					      attribute(node, *name));
		logic_add_field(model, item, key, buffer_string(&line));
	}
}

static void add_tools(struct logic_model *model, struct logic_item *item)
{
	static const char *const tool[] = { "functions", "class", "location", "description", NULL };

	add_summaries(model, item, "tool", item->node, "Tool", tool);
}

static void add_head(struct logic_model *model, struct logic_item *pou)
{
	static const char *const version[] = { "version", "date",    "organization",
					       "author",  "remarks", NULL };
	static const char *const document[] = { "title", "type", "location", NULL };
	static const char *const association[] = { "type", "varList", NULL };
	static const struct {
		const char *key, *attribute;
	} identity[] = {
		{ "description", "description" },
		{ "standard", "standard" },
		{ "classification", "classification" },
		{ "domain", "applicationDomain" },
		{ "domain", "applicationdomain" },
		{ "function", "function" },
		{ "object-type", "type" },
		{ "source", "source" },
		{ "object", "object" },
		{ "icon", "icon" },
	};
	const struct xml_node *identification = xml_child(pou->node, "Identification");

	logic_add_field(model, pou, "kind", "ao");
	logic_add_field(model, pou, "type", pou->node->name->local);
	for (size_t i = 0; i < COUNT_OF(identity); i++)
		logic_add_field(model, pou, identity[i].key,
				xml_attr(identification, identity[i].attribute));
	add_summaries(model, pou, "version", pou->node, "VersionInfo", version);
	add_summaries(model, pou, "document", pou->node, "Document", document);
	add_tools(model, pou);
	add_summaries(model, pou, "association", xml_child(pou->node, "Interface"), "Association",
		      association);
}

static int set_initial(const struct logic_item *item, struct xml_log *log, const char *key,
		       const char *value, struct diag *why)
{
	const char *type = attribute(item->node, "type");
	const char *original = xml_original_attr(item->node, "initialValue");
	bool restores = text_equal(text_or(value, ""), text_or(original, ""));

	(void)key;
	if (value && !restores && !literal_knows(type)) {
		pou_refuse(why, "only an elementary type takes a new initial value");
		return diag_prefix(why, "the type is '%s': ", type);
	}
	if (value && !restores && literal_check(type, value, why))
		return -why->code;
	xml_set_attr(log, item->node, "initialValue", restores ? original : value);
	return 0;
}

static void add_variables(struct logic_model *model, struct logic_item *pou, const char *list,
			  const char *direction)
{
	static const char *const keys[] = { "initial", NULL };
	static const struct logic_editor editor = { .keys = keys, .set = set_initial };

	xml_each_named (node, xml_child(xml_child(pou->node, "Interface"), list),
			"VarDeclaration") {
		struct logic_item *item =
			logic_add_item(model, logic_group(model, pou, "variables"), LOGIC_RECORD,
				       xml_attr(node, "name"), node);

		item->editor = &editor;
		logic_add_field(model, item, "direction", direction);
		logic_add_field(model, item, "type", xml_attr(node, "type"));
		logic_add_field(model, item, "initial", xml_attr(node, "initialValue"));
		add_description(model, item);
	}
}

static void add_parameters(struct logic_model *model, struct logic_item *item)
{
	xml_each_named (node, item->node, "Parameter") {
		SCOPED_STRING line = xasprintf("%s := %s", attribute(node, "destination"),
					       attribute(node, "value"));

		logic_add_field(model, item, "parameter", line);
	}
}

static void add_block(struct object *object, struct xml_node *node)
{
	struct logic_model *model = object->model;
	struct logic_item *block = logic_add_item(model, logic_group(model, object->pou, "blocks"),
						  LOGIC_RECORD, xml_attr(node, "name"), node);

	if (!map_get(&object->blocks, block->name))
		map_put(&object->blocks, block->name, block);
	logic_add_field(model, block, "type", xml_attr(node, "type"));
	logic_add_field(model, block, "location", xml_attr(node, "location"));
	add_description(model, block);
	add_tools(model, block);
	add_parameters(model, block);
	xml_each_named (parameter, node, "Parameter")
		buffer_printf(&object->equations, "%s.%s := %s;\n", block->name,
			      attribute(parameter, "destination"), attribute(parameter, "value"));
}

/* Note at the block of `end`, which is "BLOCK.VARIABLE", what that is wired to. */
static void add_pin(const struct object *object, const char *end, const char *key, const char *sign,
		    const char *other)
{
	const char *period = strchr(end, '.');

	if (!period)
		return;

	SCOPED_STRING name = xstrndup(end, (size_t)(period - end));
	SCOPED_STRING line = xasprintf("%s %s %s", period + 1, sign, other);
	struct logic_item *block = map_get(&object->blocks, name);

	if (block)
		logic_add_field(object->model, block, key, line);
}

static void add_connection(struct object *object, struct xml_node *node)
{
	struct logic_model *model = object->model;
	const char *from = attribute(node, "source"), *to = attribute(node, "destination");
	SCOPED_STRING name = xasprintf("%s-%s", from, to);
	struct logic_item *item = logic_add_part(
		model, logic_group(model, object->pou, "connections"), LOGIC_RECORD, name, node);

	logic_add_field(model, item, "from", from);
	logic_add_field(model, item, "to", to);
	add_parameters(model, item);
	add_description(model, item);
	add_pin(object, to, "input", ":=", from);
	add_pin(object, from, "output", "=>", to);
	buffer_printf(&object->equations, "%s := %s;\n", to, from);
}

void ao_read(struct logic_model *model)
{
	struct xml_node *root = logic_top(model)->node, *diagram = xml_child(root, "AODiagram");
	struct logic_item *pou =
		logic_add_item(model, logic_top(model), LOGIC_FOLDER, xml_attr(root, "name"), root);
	SCOPED(object) object = { .model = model, .pou = pou };

	add_head(model, pou);
	add_variables(model, pou, "Inputs", "in");
	add_variables(model, pou, "Outputs", "out");
	add_variables(model, pou, "Parameters", "parameter");
	xml_each_named (node, diagram, "AOModel")
		add_block(&object, node);
	xml_each_named (node, diagram, "AOConnection")
		add_connection(&object, node);
	if (object.equations.size)
		logic_add_text(model, pou, "body.st", object.equations.data, diagram);
}
