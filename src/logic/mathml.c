#include "mathml.h"

#include <ctype.h>

/* How tightly an operator binds. A term is put in brackets where its place asks for more. */
enum binding {
	BIND_ANY,
	BIND_OR,
	BIND_XOR,
	BIND_AND,
	BIND_RELATION,
	BIND_SUM,
	BIND_PRODUCT,
	BIND_POWER,
	BIND_ATOM
};

struct formula {
	struct buffer *out;
	const struct map *names;
};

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
	{ "power", " ** ", BIND_POWER },   { "mfrac", " / ", BIND_PRODUCT },
	{ "msup", " ** ", BIND_POWER },
};

static void add_term(const struct formula *formula, const struct xml_node *node,
		     enum binding place);

static void put(const struct formula *formula, const char *text)
{
	buffer_puts(formula->out, text);
}

static bool is_one_of(const struct xml_node *node, const char *const *locals)
{
	while (*locals && !xml_is(node, *locals))
		locals++;
	return *locals;
}

#define IS_ONE_OF(node, ...) is_one_of(node, (const char *const[]){ __VA_ARGS__, NULL })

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

static void add_symbol(const struct formula *formula, const struct xml_node *node)
{
	SCOPED(buffer) text = { 0 };

	xml_add_all_text(&text, node);

	SCOPED_STRING symbol = text_trimmed(buffer_string(&text));

	put(formula, text_or(map_get(formula->names, symbol), symbol));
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

static void add_name(const struct formula *formula, const struct xml_node *node)
{
	const char *name = node->name->local;

	if (text_starts_with(name, "arc")) { /* ASIN, ACOS, ATAN */
		put(formula, "A");
		name += strlen("arc");
	}
	for (; *name; name++)
		buffer_putc(formula->out, (char)toupper((unsigned char)*name));
}

static void add_list(const struct formula *formula, const struct xml_node *first,
		     const char *separator)
{
	for (const struct xml_node *node = first; node; node = node->next) {
		put(formula, node == first ? "" : separator);
		add_term(formula, node, BIND_ANY);
	}
}

/* The operands, then the qualifiers by name: "(x, logbase := 2)". */
static void add_arguments(const struct formula *formula, const struct xml_node *first)
{
	const char *separator = "";

	put(formula, "(");
	for (int qualifiers = 0; qualifiers <= 1; qualifiers++) {
		for (const struct xml_node *node = first; node; node = node->next) {
			if (is_qualifier(node) != qualifiers)
				continue;
			put(formula, separator);
			add_term(formula, node, BIND_ANY);
			separator = ", ";
		}
	}
	put(formula, ")");
}

static enum binding add_infix(const struct formula *formula, const struct infix *infix,
			      const struct xml_node *first)
{
	enum binding tighter = infix->binding + 1;
	bool leans_left = infix->binding != BIND_POWER && infix->binding != BIND_RELATION;

	add_term(formula, first, leans_left ? infix->binding : tighter);
	for (const struct xml_node *node = first->next; node; node = node->next) {
		put(formula, infix->sign);
		add_term(formula, node, tighter);
	}
	return infix->binding;
}

static enum binding add_application(const struct formula *formula, const struct xml_node *head)
{
	const struct xml_node *first = head->next;
	const struct infix *infix = infix_of(head);
	bool is_unary = first && !first->next;

	if (is_unary && IS_ONE_OF(head, "minus", "not")) {
		put(formula, xml_is(head, "not") ? "NOT " : "-");
		add_term(formula, first, BIND_ATOM);
		return BIND_SUM;
	}
	if (infix && first && first->next && !is_qualifier(first))
		return add_infix(formula, infix, first);
	if (is_unary && xml_is(head, "root"))
		put(formula, "SQRT");
	else
		add_term(formula, head, BIND_ATOM);
	add_arguments(formula, first);
	return BIND_ATOM;
}

static void add_pieces(const struct formula *formula, const struct xml_node *node)
{
	const struct xml_node *otherwise = xml_child(node, "otherwise");
	const char *word = "IF ";

	xml_each_named (piece, node, "piece") {
		put(formula, word);
		add_term(formula, piece->first ? piece->first->next : NULL, BIND_ANY);
		put(formula, " THEN ");
		add_term(formula, piece->first, BIND_OR);
		word = " ELSIF ";
	}
	if (otherwise) {
		put(formula, xml_child(node, "piece") ? " ELSE " : "");
		add_term(formula, otherwise->first, BIND_OR);
	}
}

/* What has no notation of its own is written as a call, so that nothing is left out. */
static enum binding add_bare(const struct formula *formula, const struct xml_node *node)
{
	if (xml_is(node, "cn"))
		return add_number(formula, node);
	if (node->first && IS_ONE_OF(node, "apply", "reln", "bind"))
		return add_application(formula, node->first);
	if (node->first && IS_ONE_OF(node, "semantics", "fn"))
		return add_bare(formula, node->first);
	if (node->first && infix_of(node))
		return add_infix(formula, infix_of(node), node->first);
	if (xml_is(node, "piecewise")) {
		add_pieces(formula, node);
		return BIND_ANY;
	}
	if (is_qualifier(node) || xml_is(node, "mrow")) {
		if (is_qualifier(node))
			buffer_printf(formula->out, "%s := ", node->name->local);
		add_list(formula, node->first, is_qualifier(node) ? ", " : " ");
		return BIND_ANY;
	}
	if (IS_ONE_OF(node, "ci", "csymbol") ||
	    (!node->first && !text_is_blank(node->text, strlen(node->text)))) {
		add_symbol(formula, node);
		return BIND_ATOM;
	}
	add_name(formula, node);
	if (node->first)
		add_arguments(formula, node->first);
	return BIND_ATOM;
}

static void add_term(const struct formula *formula, const struct xml_node *node, enum binding place)
{
	SCOPED(buffer) text = { 0 };
	const struct formula inner = { &text, formula->names };

	if (!node)
		put(formula, "?");
	else if (add_bare(&inner, node) < place)
		buffer_printf(formula->out, "(%s)", buffer_string(&text));
	else
		put(formula, buffer_string(&text));
}

void mathml_add(struct buffer *out, const struct xml_node *node, const struct map *names)
{
	add_term(&(struct formula){ out, names }, node, BIND_ANY);
}
