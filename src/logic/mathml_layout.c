/* Presentation markup: tokens, fractions, roots, scripts and tables. */
#include "mathml_term.h"

bool layout_is_row(const struct xml_node *node)
{
	return IS_ONE_OF(node, "mrow", "mstyle", "mpadded", "mtd");
}

bool mathml_is_layout(const struct xml_node *node)
{
	return layout_is_row(node) ||
	       IS_ONE_OF(node, "mi", "mn", "mo", "mtext", "ms", "mspace", "mphantom", "mfrac",
			 "msqrt", "mroot", "mfenced", "msub", "msup", "msubsup", "munder", "mover",
			 "munderover", "mmultiscripts", "menclose", "mtable", "mtr");
}

struct scripts layout_scripts(const struct xml_node *node)
{
	const struct xml_node *second = node && node->first ? node->first->next : NULL;

	if (!second)
		return (struct scripts){ .base = node };
	if (IS_ONE_OF(node, "msub", "munder"))
		return (struct scripts){ .base = node->first, .lower = second };
	if (IS_ONE_OF(node, "msup", "mover"))
		return (struct scripts){ .base = node->first, .upper = second };
	if (IS_ONE_OF(node, "msubsup", "munderover"))
		return (struct scripts){ node->first, second, second->next };
	return (struct scripts){ .base = node };
}

/* The tokens in `node`, run together: an index such as "max" is often set letter by letter. */
static void add_spelling(struct buffer *out, const struct xml_node *node)
{
	xml_each_below (token, node) {
		SCOPED_STRING text = text_trimmed(token->text);

		buffer_puts(out, text);
	}
}

static bool is_word(const struct xml_node *node)
{
	xml_each_below (part, node)
		if (!layout_is_row(part) && !IS_ONE_OF(part, "mi", "mn", "mtext"))
			return false;
	return true;
}

/* A word with a word for its index is one symbol, which a mapping may spell x_1 or x1. */
static bool add_indexed_symbol(const struct formula *formula, struct scripts scripts)
{
	SCOPED(buffer) base = { 0 };
	SCOPED(buffer) index = { 0 };

	if (!scripts.lower || !is_word(scripts.base) || !is_word(scripts.lower))
		return false;
	add_spelling(&base, scripts.base);
	add_spelling(&index, scripts.lower);

	SCOPED_STRING apart = xasprintf("%s_%s", buffer_string(&base), buffer_string(&index));
	SCOPED_STRING joined = xasprintf("%s%s", buffer_string(&base), buffer_string(&index));
	const char *name = text_or(map_get(formula->names, apart), map_get(formula->names, joined));

	if (!name && map_get(formula->names, buffer_string(&base)))
		return false;
	formula_put(formula, text_or(name, apart));
	return true;
}

static bool is_mark(const struct xml_node *node)
{
	return xml_is(node, "mo") || (xml_is(node, "mi") && text_equal(node->text, "′"));
}

enum binding layout_add_scripted(const struct formula *formula, const char *base,
				 enum binding binding, struct scripts scripts)
{
	formula_put_at(formula, base, binding,
		       scripts.lower || scripts.upper ? BIND_ATOM : BIND_ANY);
	if (scripts.lower) {
		formula_put(formula, "[");
		formula_add(formula, scripts.lower, BIND_ANY);
		formula_put(formula, "]");
	}
	if (!scripts.upper)
		return scripts.lower ? BIND_ATOM : binding;
	/* A prime or a star is no exponent. */
	formula_put(formula, is_mark(scripts.upper) ? "" : " ** ");
	formula_add(formula, scripts.upper, BIND_ATOM);
	return is_mark(scripts.upper) ? BIND_ATOM : BIND_POWER;
}

static enum binding add_scripts(const struct formula *formula, struct scripts scripts)
{
	SCOPED(buffer) base = { 0 };
	const struct formula inner = formula_into(formula, &base);
	enum binding binding = BIND_ATOM;

	if (add_indexed_symbol(&inner, scripts))
		scripts.lower = NULL;
	else
		binding = formula_add_bare(&inner, scripts.base);
	return layout_add_scripted(formula, buffer_string(&base), binding, scripts);
}

static const char *accent_name(const struct xml_node *accent)
{
	static const struct {
		const char *signs, *name;
	} accents[] = {
		{ "˙.\u0307", "DOT(" }, { "¨\u0308", "DDOT(" }, { "¯‾―_\u0304\u0305", "BAR(" },
		{ "^ˆ\u0302", "HAT(" }, { "→\u20d7", "VEC(" },	{ "~˜\u0303", "TILDE(" },
	};
	SCOPED(buffer) sign = { 0 };

	add_spelling(&sign, accent);
	for (size_t i = 0; sign.size && i < COUNT_OF(accents); i++)
		if (strstr(accents[i].signs, sign.data))
			return accents[i].name;
	return NULL;
}

static enum binding add_children(const struct formula *formula, const struct xml_node *node,
				 const char *open, const char *close)
{
	formula_put(formula, open);
	xml_each_child (child, node) {
		formula_put(formula, child == node->first ? "" : ", ");
		formula_add(formula, child, BIND_ANY);
	}
	formula_put(formula, close);
	return BIND_ATOM;
}

static bool is_default_case(const char *condition)
{
	return text_starts_with(condition, "otherwise") || text_starts_with(condition, "else");
}

bool layout_has_cases(const struct xml_node *table)
{
	if (!xml_is(table, "mtable"))
		return false;
	xml_each_child (row, table)
		if (!row->first || row->first->next != xml_last(row))
			return false;
	return table->first;
}

void layout_add_cases(const struct formula *formula, const struct xml_node *table)
{
	xml_each_child (row, table) {
		SCOPED(buffer) text = { 0 };
		const struct formula inner = formula_into(formula, &text);

		formula_add(&inner, xml_last(row), BIND_ANY);

		const char *condition = buffer_string(&text);

		if (text_starts_with(condition, "if ") || text_starts_with(condition, "for "))
			condition = strchr(condition, ' ') + 1;
		if (row != table->first && !row->next && is_default_case(condition))
			formula_put(formula, " ELSE ");
		else
			buffer_printf(formula->out, "%sIF %s THEN ",
				      row == table->first ? "" : " ELS", condition);
		formula_add(formula, row->first, BIND_OR);
	}
}

static enum binding add_fenced(const struct formula *formula, const struct xml_node *node)
{
	const char *open = text_or(xml_attr(node, "open"), "(");
	const char *close = text_or(xml_attr(node, "close"), ")");

	if (text_equal(open, "{") && !*close && layout_has_cases(node->first) &&
	    !node->first->next) {
		layout_add_cases(formula, node->first);
		return BIND_ANY;
	}
	if (text_equal(open, "|") && text_equal(close, "|"))
		return add_children(formula, node, "ABS(", ")");
	add_children(formula, node, open, close);
	return *open && *close ? BIND_ATOM : BIND_ANY;
}

static enum binding add_fraction(const struct formula *formula, const struct xml_node *node)
{
	if (text_equal(xml_attr(node, "linethickness"), "0"))
		return add_children(formula, node, "BINOMIAL(", ")");
	formula_add(formula, node->first, BIND_PRODUCT);
	formula_put(formula, " / ");
	formula_add(formula, node->first ? node->first->next : NULL, BIND_POWER);
	return BIND_PRODUCT;
}

static enum binding add_root(const struct formula *formula, const struct xml_node *node)
{
	if (xml_is(node, "msqrt")) {
		formula_put(formula, "SQRT(");
		row_add(formula, node);
	} else {
		formula_put(formula, "ROOT(");
		formula_add(formula, node->first, BIND_ANY);
		formula_put(formula, ", degree := ");
		formula_add(formula, node->first ? node->first->next : NULL, BIND_ANY);
	}
	formula_put(formula, ")");
	return BIND_ATOM;
}

static enum binding add_token(const struct formula *formula, const struct xml_node *node)
{
	SCOPED_STRING text = mathml_token(node);
	const char *name = map_get(formula->names, text);

	if (xml_is(node, "ms"))
		buffer_printf(formula->out, "'%s'", text);
	else
		formula_put(formula, text_or(name, text_equal(text, "π") ? "PI" : text));
	return xml_is(node, "mn") && (*text == '-' || text_starts_with(text, "−")) ? BIND_SUM
										   : BIND_ATOM;
}

enum binding layout_add(const struct formula *formula, const struct xml_node *node)
{
	struct scripts scripts = layout_scripts(node);
	const char *accent =
		xml_is(node, "mover") && scripts.upper ? accent_name(scripts.upper) : NULL;

	if (accent) {
		formula_put(formula, accent);
		formula_add(formula, scripts.base, BIND_ANY);
		formula_put(formula, ")");
		return BIND_ATOM;
	}
	if (scripts.base != node && IS_ONE_OF(node, "msub", "msup", "msubsup"))
		return add_scripts(formula, scripts);
	if (layout_is_row(node))
		return row_add(formula, node);
	if (IS_ONE_OF(node, "mi", "mn", "mo", "mtext", "ms"))
		return add_token(formula, node);
	if (IS_ONE_OF(node, "msqrt", "mroot"))
		return add_root(formula, node);
	if (IS_ONE_OF(node, "mtable", "mtr"))
		return add_children(formula, node, "[", "]");
	if (xml_is(node, "mfrac"))
		return add_fraction(formula, node);
	if (xml_is(node, "mfenced"))
		return add_fenced(formula, node);
	formula_put_name(formula, node->name->local);
	return add_children(formula, node, "(", ")");
}
