/* A mathematical expression: its variable mappings, and its formula in the block's own names. */
#include <strings.h>

#include "aml.h"
#include "amlfs/logic/builder.h"
#include "amlfs/logic/mathml.h"

struct expression {
	struct map names;   /* of variables, by symbol */
	struct map outputs; /* the same, for those that the formula gives */
	struct buffer text;
};

static void expression_release(struct expression *expression)
{
	map_release(&expression->names);
	map_release(&expression->outputs);
	buffer_release(&expression->text);
}

static void add_mapping(struct logic_model *model, struct logic_item *pou, struct xml_node *node,
			struct expression *expression)
{
	const char *uuid = xml_attr(node, "refFBVariableUUID");
	const struct logic_item *variable = logic_variable_with(pou, uuid);
	const char *name = variable ? variable->name : NULL;
	SCOPED_STRING symbol = text_trimmed(text_or(xml_attr(node, "refMathMLVariableName"), ""));
	SCOPED_STRING direction = text_trimmed(text_or(xml_attr(node, "direction"), ""));
	struct logic_item *item = logic_add_part(model, logic_group(model, pou, "mappings"),
						 LOGIC_RECORD, symbol, node);
	bool is_output = strcasecmp(direction, "Out") == 0;

	logic_add_reference(model, item, "variable", text_or(name, uuid),
			    variable ? variable->node : NULL);
	logic_add_field(model, item, "direction", is_output ? "out" : "in");
	if (text_is_empty(name))
		return;
	map_put(&expression->names, item->name, name);
	if (is_output)
		map_put(&expression->outputs, item->name, name);
}

/* The output that an equation such as "v = ..." gives, or NULL. */
static const char *assigned_by(const struct expression *expression, const struct xml_node *node)
{
	const struct xml_node *left = xml_is(node->first, "eq") ? node->first->next : NULL;

	if (!xml_is(left, "ci") || !left->next || left->next->next)
		return NULL;

	SCOPED_STRING symbol = text_trimmed(left->text);

	return map_get(&expression->outputs, symbol);
}

/* Presentation markup has no tree to show what an equation gives, so its text must. */
static void add_laid_out(struct expression *expression, const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	mathml_add(&text, node, &expression->names);

	const char *rest = buffer_string(&text), *sign = strstr(rest, " = ");
	SCOPED_STRING left = xstrndup(rest, sign ? (size_t)(sign - rest) : 0);

	map_each (output, &expression->outputs) {
		if (sign && text_equal(output->value, left)) {
			buffer_printf(&expression->text, "%s := %s;\n", left, sign + strlen(" = "));
			return;
		}
	}
	buffer_printf(&expression->text, "%s;\n", rest);
}

static void add_statements(struct expression *expression, const struct xml_node *node)
{
	bool is_whole = xml_is(node, "MathML") || xml_is(node, "math");

	if (mathml_is_layout(is_whole ? node->first : node)) {
		add_laid_out(expression, node);
		return;
	}
	if (is_whole) {
		xml_each_child (child, node)
			add_statements(expression, child);
		return;
	}
	if (xml_is(node, "semantics") && node->first) {
		add_statements(expression, mathml_meaning(node));
		return;
	}

	const char *output = assigned_by(expression, node);

	if (output)
		buffer_printf(&expression->text, "%s := ", output);
	mathml_add(&expression->text, output ? xml_last(node) : node, &expression->names);
	buffer_puts(&expression->text, ";\n");
}

/* The text of the standard has the markup as a string, where its schema has an element. */
static void add_quoted(struct expression *expression, const char *markup)
{
	SCOPED_STRING bare = text_trimmed(markup);
	SCOPED(buffer) bytes = { 0 };
	struct xml_doc *doc = NULL;
	struct diag why;

	if (!*bare)
		return;
	buffer_puts(&bytes, bare);
	if (xml_parse(&bytes, "MathML", &doc, &why)) {
		buffer_printf(&expression->text, "%s\n", bare);
		return;
	}
	add_statements(expression, doc->root);
	xml_doc_free(doc);
}

void math_add_body(struct logic_model *model, struct logic_item *pou, struct xml_node *body)
{
	SCOPED(expression) expression = { 0 };

	xml_each_named (mapping, body, "VariableMapping")
		add_mapping(model, pou, mapping, &expression);
	xml_each_named (markup, body, "MathML") {
		if (markup->first)
			add_statements(&expression, markup);
		else
			add_quoted(&expression, markup->text);
	}
	logic_add_text(model, pou, "body.st", buffer_string(&expression.text), body);
}
