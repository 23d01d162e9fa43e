/* A mathematical expression: its markup, and how its symbols map to the block's variables. */
#include "amlfs/xml/document.h"
#include "outline.h"

#define MATHML "http://www.w3.org/1998/Math/MathML"
#define PRESENTATION                                                                               \
	"mi|mn|mo|mtext|ms|mspace|mrow|mfrac|msqrt|mroot|mstyle|mfenced|msub|msup|msubsup|munder|mover|munderover|mtable"

struct formula {
	struct survey *survey;
	const struct xml_node *markup; /* the <MathML> */
	struct map symbols;	       /* the names of its <ci>s, as a set */
	struct list names;	       /* the same, in order */
	struct map explained;	       /* names that are bound in the formula, or mapped */
	struct arena arena;
};

static void formula_release(struct formula *formula)
{
	map_release(&formula->symbols);
	list_release(&formula->names);
	map_release(&formula->explained);
	arena_release(&formula->arena);
}

static const char *keep_trimmed(struct formula *formula, const char *text)
{
	SCOPED_STRING trimmed = text_trimmed(text);

	return arena_string(&formula->arena, trimmed);
}

static void add_symbol(struct formula *formula, const struct xml_node *symbol)
{
	SCOPED(buffer) text = { 0 };

	xml_add_all_text(&text, symbol);

	const char *name = keep_trimmed(formula, buffer_string(&text));
	bool is_function = xml_is(symbol->parent, "apply") && symbol->parent->first == symbol;

	if (is_function || xml_is(symbol->parent, "bvar"))
		map_put(&formula->explained, name, name);
	if (!map_get(&formula->symbols, name))
		list_add(&formula->names, name);
	map_put(&formula->symbols, name, name);
}

/* A symbol may be dressed in presentation markup, and an annotation may hold anything. */
static bool read_symbols(struct formula *formula, const struct xml_node *root)
{
	if (!xml_is(root, "math") ||
	    !(text_equal(root->name->uri, MATHML) || text_equal(root->name->uri, MATHML "/"))) {
		report(formula->survey->checker, RULE_MATH_CONTENT, formula->markup,
		       "the formula is not MathML; expected <math> in the namespace '" MATHML "'");
		return false;
	}
	for (const struct xml_node *node = root; node;) {
		if (outline_offers(PRESENTATION, node->name->local)) {
			report(formula->survey->checker, RULE_MATH_CONTENT, formula->markup,
			       "<%s> only says how the formula looks; expected content markup, such as <apply>",
			       node->name->local);
			return false;
		}
		if (xml_is(node, "ci"))
			add_symbol(formula, node);
		node = outline_offers("ci|cn|csymbol|annotation|annotation-xml", node->name->local)
			       ? xml_walk_past(node, root)
			       : xml_walk(node, root);
	}
	return true;
}

/* The text of the standard has the markup as a string, where its schema has an element. */
static bool read_markup(struct formula *formula)
{
	SCOPED_STRING quoted = text_trimmed(formula->markup->text);
	SCOPED(buffer) bytes = { 0 };
	struct xml_doc *doc = NULL;
	struct diag why;

	if (formula->markup->first || !*quoted)
		return read_symbols(formula, formula->markup->first);
	buffer_puts(&bytes, quoted);

	bool is_read =
		read_symbols(formula, xml_parse(&bytes, "MathML", &doc, &why) ? NULL : doc->root);

	xml_doc_free(doc);
	return is_read;
}

static void check_variable(struct survey *survey, const struct logic_item *pou,
			   const struct xml_node *mapping)
{
	const char *uuid = xml_attr(mapping, "refFBVariableUUID");
	const struct logic_item *variable = logic_variable_with(pou, uuid);
	const char *has = variable ? logic_value(variable, "direction") : NULL;
	SCOPED_STRING way = text_trimmed(text_or(xml_attr(mapping, "direction"), ""));

	if (uuid && !variable)
		report(survey->checker, RULE_MATH_MAPPING, mapping,
		       "no variable has the uuid '%s'; expected one of '%s'", uuid, pou->name);
	else if (text_equal(way, "In") ? text_equal(has, "out")
				       : text_equal(way, "Out") && text_equal(has, "in"))
		report(survey->checker, RULE_MATH_DIRECTION, mapping,
		       "'%s' is an %sput, but is mapped as %s; expected the same direction",
		       variable->name, has, way);
}

/* A misspelt name is one fault, though it leaves both a mapping and a symbol over. */
static void check_symbols(struct formula *formula, const struct xml_node *body)
{
	bool all_occur = true;

	xml_each_named (mapping, body, "VariableMapping") {
		const char *name = keep_trimmed(
			formula, text_or(xml_attr(mapping, "refMathMLVariableName"), ""));

		map_put(&formula->explained, name, mapping);
		if (map_get(&formula->symbols, name))
			continue;
		all_occur = false;
		if (*name)
			report(formula->survey->checker, RULE_MATH_SYMBOL, mapping,
			       "the formula has no symbol '%s'; expected it in a <ci>", name);
	}
	list_each (const char, name, &formula->names)
		if (all_occur && !map_get(&formula->explained, name))
			report(formula->survey->checker, RULE_MATH_SYMBOL, formula->markup,
			       "the symbol '%s' stands for nothing; expected a <VariableMapping>",
			       name);
}

void survey_math(struct survey *survey, const struct logic_item *pou, const struct xml_node *body)
{
	SCOPED(formula) formula = { .survey = survey, .markup = xml_child(body, "MathML") };

	list_each (const struct logic_item, variable, logic_parts(pou, "variables"))
		if (!outline_offers("in|out", text_or(logic_value(variable, "direction"), "in")))
			report(survey->checker, RULE_MATH_DIRECTION, variable->node,
			       "the variable is in <%s>; expected a formula to have only inputs and outputs",
			       variable->node->parent->name->local);
	xml_each_named (mapping, body, "VariableMapping")
		check_variable(survey, pou, mapping);
	if (formula.markup && read_markup(&formula))
		check_symbols(&formula, body);
}
