/* Content markup, and the way into any markup. */
#include <ctype.h>

#include "mathml_term.h"

struct infix {
	const char *element, *sign;
	enum binding binding;
};

static const struct infix infixes[] = {
	{ "or", " OR ", BIND_OR },	   { "xor", " XOR ", BIND_XOR },
	{ "and", " AND ", BIND_AND },	   { "eq", " = ", BIND_RELATION },
	{ "neq", " <> ", BIND_RELATION },  { "lt", " < ", BIND_RELATION },
	{ "gt", " > ", BIND_RELATION },	   { "leq", " <= ", BIND_RELATION },
	{ "geq", " >= ", BIND_RELATION },  { "plus", " + ", BIND_SUM },
	{ "minus", " - ", BIND_SUM },	   { "times", " * ", BIND_PRODUCT },
	{ "divide", " / ", BIND_PRODUCT }, { "rem", " MOD ", BIND_PRODUCT },
	{ "power", " ** ", BIND_POWER },
};

bool mathml_is_one_of(const struct xml_node *node, const char *const *locals)
{
	while (*locals && !xml_is(node, *locals))
		locals++;
	return *locals;
}

static bool is_qualifier(const struct xml_node *node)
{
	return IS_ONE_OF(node, "bvar", "degree", "logbase", "lowlimit", "uplimit", "condition",
			 "domainofapplication", "momentabout");
}

static const struct infix *infix_of(const struct xml_node *node)
{
	for (size_t i = 0; i < COUNT_OF(infixes); i++)
		if (xml_is(node, infixes[i].element))
			return &infixes[i];
	return NULL;
}

char *mathml_token(const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	xml_add_all_text(&text, node);
	/* A token keeps its spaces by making them unbreakable. */
	for (char *at = text.data; at && (at = strstr(at, "\u00a0"));)
		memset(at, ' ', strlen("\u00a0"));
	return text_trimmed(buffer_string(&text));
}

/* A symbol may be dressed in presentation markup. */
static enum binding add_symbol(const struct formula *formula, const struct xml_node *node)
{
	SCOPED_STRING symbol = mathml_token(node);
	const char *name = map_get(formula->names, symbol);

	if (!name && mathml_is_layout(node->first) && !xml_has_own_text(node))
		return row_add(formula, node);
	formula_put(formula, text_or(name, symbol));
	return BIND_ATOM;
}

static enum binding add_number(const struct formula *formula, const struct xml_node *node)
{
	const struct xml_node *separator = xml_child(node, "sep");
	const char *type = text_or(xml_attr(node, "type"), ""), *base = xml_attr(node, "base");
	SCOPED(buffer) before = { 0 };
	SCOPED(buffer) after = { 0 };

	if (separator) {
		xml_add_text_before(&before, node, separator);
		xml_add_text_before(&after, node, NULL);
	} else {
		xml_add_all_text(&before, node);
	}

	SCOPED_STRING first = text_trimmed(buffer_string(&before));
	SCOPED_STRING second = text_trimmed(buffer_string(&after));

	if (base && !text_equal(base, "10"))
		buffer_printf(formula->out, "%s#", base);
	if (!separator || text_equal(type, "e-notation")) {
		buffer_printf(formula->out, "%s%s%s", first, separator ? "E" : "", second);
		return *first == '-' ? BIND_SUM : BIND_ATOM;
	}
	if (text_equal(type, "rational"))
		buffer_printf(formula->out, "(%s / %s)", first, second);
	else if (text_equal(type, "complex-polar"))
		buffer_printf(formula->out, "POLAR(%s, %s)", first, second);
	else
		buffer_printf(formula->out, "COMPLEX(%s, %s)", first, second);
	return BIND_ATOM;
}

void formula_put_name(const struct formula *formula, const char *name)
{
	if (text_starts_with(name, "arc")) { /* ASIN, ACOS, ATAN */
		formula_put(formula, "A");
		name += strlen("arc");
	}
	for (; *name; name++)
		buffer_putc(formula->out, (char)toupper((unsigned char)*name));
}

static void add_list(const struct formula *formula, const struct xml_node *first)
{
	for (const struct xml_node *node = first; node; node = node->next) {
		formula_put(formula, node == first ? "" : ", ");
		formula_add(formula, node, BIND_ANY);
	}
}

/* The operands, then the qualifiers by name: "(x, logbase := 2)". */
static void add_arguments(const struct formula *formula, const struct xml_node *first)
{
	const char *separator = "";

	formula_put(formula, "(");
	for (int qualifiers = 0; qualifiers <= 1; qualifiers++) {
		for (const struct xml_node *node = first; node; node = node->next) {
			if (is_qualifier(node) != qualifiers)
				continue;
			formula_put(formula, separator);
			formula_add(formula, node, BIND_ANY);
			separator = ", ";
		}
	}
	formula_put(formula, ")");
}

static enum binding add_infix(const struct formula *formula, const struct infix *infix,
			      const struct xml_node *first)
{
	enum binding tighter = infix->binding + 1;
	bool leans_left = infix->binding != BIND_POWER && infix->binding != BIND_RELATION;

	formula_add(formula, first, leans_left ? infix->binding : tighter);
	for (const struct xml_node *node = first->next; node; node = node->next) {
		formula_put(formula, infix->sign);
		formula_add(formula, node, tighter);
	}
	return infix->binding;
}

static enum binding add_application(const struct formula *formula, const struct xml_node *head)
{
	const struct xml_node *first = head->next;
	const struct infix *infix = infix_of(head);
	bool is_unary = first && !first->next;

	if (is_unary && IS_ONE_OF(head, "minus", "not")) {
		formula_put(formula, xml_is(head, "not") ? "NOT " : "-");
		formula_add(formula, first, BIND_ATOM);
		return BIND_SUM;
	}
	if (infix && first && first->next && !is_qualifier(first))
		return add_infix(formula, infix, first);
	if (is_unary && xml_is(head, "root"))
		formula_put(formula, "SQRT");
	else
		formula_add(formula, head, BIND_ATOM);
	add_arguments(formula, first);
	return BIND_ATOM;
}

static void add_pieces(const struct formula *formula, const struct xml_node *node)
{
	const struct xml_node *otherwise = xml_child(node, "otherwise");
	const char *word = "IF ";

	xml_each_named (piece, node, "piece") {
		formula_put(formula, word);
		formula_add(formula, piece->first ? piece->first->next : NULL, BIND_ANY);
		formula_put(formula, " THEN ");
		formula_add(formula, piece->first, BIND_OR);
		word = " ELSIF ";
	}
	if (otherwise) {
		formula_put(formula, xml_child(node, "piece") ? " ELSE " : "");
		formula_add(formula, otherwise->first, BIND_OR);
	}
}

const struct xml_node *mathml_meaning(const struct xml_node *semantics)
{
	if (!mathml_is_layout(semantics->first))
		return semantics->first;
	xml_each_named (note, semantics, "annotation-xml")
		if (note->first &&
		    (text_equal(xml_attr(note, "encoding"), "MathML-Content") ||
		     text_equal(xml_attr(note, "encoding"), "application/mathml-content+xml")))
			return note->first;
	return semantics->first;
}

/* What has no notation of its own is written as a call, so that nothing is left out. */
enum binding formula_add_bare(const struct formula *formula, const struct xml_node *node)
{
	if (xml_is(node, "cn"))
		return add_number(formula, node);
	if (node->first && IS_ONE_OF(node, "apply", "reln", "bind"))
		return add_application(formula, node->first);
	if (node->first && IS_ONE_OF(node, "semantics", "fn"))
		return formula_add_bare(formula, mathml_meaning(node));
	if (mathml_is_layout(node))
		return layout_add(formula, node);
	if (IS_ONE_OF(node, "math", "MathML"))
		return row_add(formula, node);
	if (node->first && infix_of(node))
		return add_infix(formula, infix_of(node), node->first);
	if (xml_is(node, "piecewise")) {
		add_pieces(formula, node);
		return BIND_ANY;
	}
	if (is_qualifier(node)) {
		buffer_printf(formula->out, "%s := ", node->name->local);
		add_list(formula, node->first);
		return BIND_ANY;
	}
	if (IS_ONE_OF(node, "ci", "csymbol") ||
	    (!node->first && !text_is_blank(node->text, strlen(node->text))))
		return add_symbol(formula, node);
	formula_put_name(formula, node->name->local);
	if (node->first)
		add_arguments(formula, node->first);
	return BIND_ATOM;
}

void formula_put_at(const struct formula *formula, const char *text, enum binding binding,
		    enum binding place)
{
	buffer_printf(formula->out, binding < place ? "(%s)" : "%s", text);
}

void formula_add(const struct formula *formula, const struct xml_node *node, enum binding place)
{
	SCOPED(buffer) text = { 0 };
	const struct formula inner = formula_into(formula, &text);
	enum binding binding = node ? formula_add_bare(&inner, node) : BIND_ATOM;

	formula_put_at(formula, node ? buffer_string(&text) : "?", binding, place);
}

void mathml_add(struct buffer *out, const struct xml_node *node, const struct map *names)
{
	formula_add(&(struct formula){ .out = out, .names = names }, node, BIND_ANY);
}
