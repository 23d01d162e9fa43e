/* A row of presentation markup says only what stands beside what. This parses it as one reads it.
 */
#include "amlfs/base/list.h"
#include "mathml_term.h"

#define APPLIED_TO "\u2061"
#define UNSEEN_TIMES "\u2062"

enum {
	DEPTH_LIMIT = 100 /* beyond this, brackets and functions are mere signs */
};

struct row {
	struct list nodes;
	struct list signs; /* for each node, the text of the token that it is or is based on */
	size_t at;
	const char *closer; /* the sign that ends the innermost open bracket, or NULL */
};

static const struct sign {
	const char *spellings, *text;
	enum binding binding;
} infixes[] = {
	{ " , \u2063 ", ", ", BIND_ANY },	  { " ; ", "; ", BIND_ANY },
	{ " ∨ || or ", " OR ", BIND_OR },	  { " ⊻ ⊕ xor ", " XOR ", BIND_XOR },
	{ " ∧ && & and ", " AND ", BIND_AND },	  { " = == := ≔ ", " = ", BIND_RELATION },
	{ " ≠ != ", " <> ", BIND_RELATION },	  { " ≤ ⩽ ", " <= ", BIND_RELATION },
	{ " ≥ ⩾ ", " >= ", BIND_RELATION },	  { " + \u2064 ", " + ", BIND_SUM },
	{ " - − – ", " - ", BIND_SUM },		  { " ± ", " ± ", BIND_SUM },
	{ " * ∗ × ⋅ · ∙ ", " * ", BIND_PRODUCT }, { " / ÷ ∕ ⁄ ", " / ", BIND_PRODUCT },
	{ " mod ", " MOD ", BIND_PRODUCT },	  { " ^ ", " ** ", BIND_POWER },
};

static const struct fence {
	const char *open, *close, *before, *after;
} fences[] = {
	{ "(", ")", "(", ")" },	   { "[", "]", "[", "]" },	{ "{", "}", "{", "}" },
	{ "|", "|", "ABS(", ")" }, { "⌊", "⌋", "FLOOR(", ")" }, { "⌈", "⌉", "CEILING(", ")" },
};

static const char functions[] = " sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan"
				" exp ln log lg abs min max sgn det lim ";
static const char large_operators[] = " ∑ ∏ ∫ ";

static enum binding add_expression(const struct formula *formula, struct row *row,
				   enum binding loosest);
static enum binding add_factors(const struct formula *formula, struct row *row, bool is_argument);

/* `words` has a space on either side of each. */
static bool is_among(const char *sign, const char *words)
{
	SCOPED_STRING word = xasprintf(" %s ", sign);

	return !strchr(sign, ' ') && strstr(words, word);
}

static void row_release(struct row *row)
{
	list_release(&row->nodes);
	list_free_items(&row->signs);
}

/* Converters wrap single signs in rows of their own. */
static const struct xml_node *unwrapped(const struct xml_node *node)
{
	while (layout_is_row(node) && node->first && !node->first->next)
		node = node->first;
	return node;
}

static void row_fill(struct row *row, const struct xml_node *parent)
{
	xml_each_child (child, parent) {
		const struct xml_node *node = unwrapped(child);
		const struct xml_node *base = unwrapped(layout_scripts(node).base);
		bool is_token = IS_ONE_OF(base, "mi", "mo", "mtext");
		char *sign = is_token ? mathml_token(base) : xstrdup("");

		if (IS_ONE_OF(node, "mspace", "mphantom") ||
		    (!*sign && !node->first && (is_token || layout_is_row(node)))) {
			free(sign);
			continue;
		}
		list_add(&row->nodes, node);
		list_add(&row->signs, sign);
	}
}

static const struct xml_node *node_at(const struct row *row)
{
	return row->at < row->nodes.count ? row->nodes.items[row->at] : NULL;
}

static const char *sign_at(const struct row *row)
{
	return row->at < row->signs.count ? row->signs.items[row->at] : "";
}

static bool skip(struct row *row, const char *sign)
{
	bool is_there = text_equal(sign_at(row), sign);

	row->at += is_there;
	return is_there;
}

static bool is_at_end(const struct row *row)
{
	return !node_at(row) || text_equal(sign_at(row), row->closer);
}

static const struct fence *fence_at(const struct row *row)
{
	for (size_t i = 0; i < COUNT_OF(fences); i++)
		if (text_equal(sign_at(row), fences[i].open) && !node_at(row)->first)
			return &fences[i];
	return NULL;
}

static const struct sign *infix_at(const struct row *row)
{
	for (size_t i = 0; *sign_at(row) && !node_at(row)->first && i < COUNT_OF(infixes); i++)
		if (is_among(sign_at(row), infixes[i].spellings))
			return &infixes[i];
	return NULL;
}

static bool is_at_function(const struct formula *formula, const struct row *row)
{
	return !map_get(formula->names, sign_at(row)) &&
	       (is_among(sign_at(row), functions) || is_among(sign_at(row), large_operators));
}

static bool is_at_operand(const struct formula *formula, const struct row *row)
{
	return !is_at_end(row) && !infix_at(row) &&
	       (!xml_is(node_at(row), "mo") || fence_at(row) || is_at_function(formula, row) ||
		is_among(sign_at(row), " ∂ ∇ ⅆ ∞ "));
}

static bool is_at_brackets(const struct row *row)
{
	const struct xml_node *node = node_at(row);

	if (layout_is_row(node))
		return xml_is(node->first, "mo") && text_equal(node->first->text, "(") &&
		       text_equal(xml_last(node)->text, ")");
	return (fence_at(row) && text_equal(sign_at(row), "(")) ||
	       (xml_is(node, "mfenced") && text_equal(text_or(xml_attr(node, "open"), "("), "("));
}

/* All up to the closing bracket, or the end. */
static enum binding add_rest(const struct formula *formula, struct row *row)
{
	enum binding binding = add_expression(formula, row, BIND_ANY);

	while (!is_at_end(row)) {
		formula_put(formula, " ");
		formula_add(formula, row->nodes.items[row->at++], BIND_ANY);
		binding = BIND_ANY;
	}
	return binding;
}

/* Returns the scripts of the closing bracket, which are meant for the whole. */
static struct scripts add_brackets(const struct formula *formula, struct row *row)
{
	const struct fence *fence = fence_at(row);
	const char *outer = row->closer;

	if (!fence) {
		formula_add(formula, row->nodes.items[row->at++], BIND_ATOM);
		return (struct scripts){ 0 };
	}
	row->at++;
	row->closer = fence->close;
	formula_put(formula, fence->before);
	add_rest(formula, row);
	row->closer = outer;

	struct scripts scripts = layout_scripts(node_at(row));

	if (skip(row, fence->close))
		formula_put(formula, fence->after);
	return scripts;
}

static enum binding add_fenced(const struct formula *formula, struct row *row)
{
	SCOPED(buffer) text = { 0 };
	const struct formula inner = formula_into(formula, &text);
	const struct xml_node *last = row->nodes.items[row->nodes.count - 1];

	if (row->at + 2 == row->nodes.count && layout_has_cases(last) && skip(row, "{")) {
		row->at++;
		layout_add_cases(formula, last);
		return BIND_ANY;
	}

	struct scripts scripts = add_brackets(&inner, row);

	return layout_add_scripted(formula, buffer_string(&text), BIND_ATOM, scripts);
}

static void add_qualifier(const struct formula *formula, const char *name,
			  const struct xml_node *value)
{
	if (!value)
		return;
	buffer_printf(formula->out, ", %s := ", name);
	formula_add(formula, value, BIND_ANY);
}

/* Leaves the closing bracket to the caller. Returns as add_brackets() does. */
static struct scripts add_argument(const struct formula *formula, struct row *row, bool is_large)
{
	if (is_large || !is_at_brackets(row)) {
		formula_put(formula, "(");
		add_factors(formula, row, !is_large);
		return (struct scripts){ 0 };
	}

	struct scripts scripts = add_brackets(formula, row);

	if (text_ends_with(buffer_string(formula->out), ")"))
		buffer_resize(formula->out, formula->out->size - 1);
	return scripts;
}

static enum binding add_function(const struct formula *formula, struct row *row)
{
	SCOPED(buffer) call = { 0 };
	SCOPED(buffer) whole = { 0 };
	const struct formula inner = formula_into(formula, &call);
	const struct formula outer = formula_into(formula, &whole);
	struct scripts own = layout_scripts(node_at(row));
	const char *name = sign_at(row);
	bool is_large = is_among(name, large_operators);

	formula_put_name(&inner, text_equal(name, "∑")	 ? "sum"
				 : text_equal(name, "∏") ? "product"
				 : text_equal(name, "∫") ? "int"
							 : name);
	row->at++;
	skip(row, APPLIED_TO);

	struct scripts after = add_argument(&inner, row, is_large);

	add_qualifier(&inner,
		      is_large			? "lowlimit"
		      : text_equal(name, "log") ? "logbase"
						: "condition",
		      own.lower);
	add_qualifier(&inner, "uplimit", is_large ? own.upper : NULL);
	formula_put(&inner, ")");

	enum binding binding =
		layout_add_scripted(&outer, call.data, BIND_ATOM,
				    (struct scripts){ .upper = is_large ? NULL : own.upper });

	return layout_add_scripted(formula, whole.data, binding, after);
}

/* A variable of the block before a bracket is a factor; any other name is a function. */
static enum binding add_symbol(const struct formula *formula, struct row *row)
{
	const struct xml_node *node = node_at(row);
	bool may_be_function = xml_is(node, "mi") && !map_get(formula->names, sign_at(row)) &&
			       !text_equal(sign_at(row), "π");

	row->at++;
	if (!skip(row, APPLIED_TO) && !(may_be_function && is_at_brackets(row)))
		return formula_add_bare(formula, node);

	SCOPED(buffer) call = { 0 };
	const struct formula inner = formula_into(formula, &call);

	formula_add(&inner, node, BIND_ATOM);

	struct scripts scripts = add_argument(&inner, row, false);

	formula_put(&inner, ")");
	return layout_add_scripted(formula, call.data, BIND_ATOM, scripts);
}

static enum binding add_operand(const struct formula *formula, struct row *row)
{
	SCOPED(buffer) text = { 0 };
	const struct formula inner = { &text, formula->names, formula->depth + 1 };
	enum binding binding = inner.depth > DEPTH_LIMIT
				       ? formula_add_bare(&inner, row->nodes.items[row->at++])
			       : fence_at(row)		      ? add_fenced(&inner, row)
			       : is_at_function(formula, row) ? add_function(&inner, row)
							      : add_symbol(&inner, row);

	if (!is_among(sign_at(row), " ! ′ ″ ' % ° ")) {
		formula_put(formula, buffer_string(&text));
		return binding;
	}
	formula_put_at(formula, buffer_string(&text), binding, BIND_ATOM);
	formula_add(formula, row->nodes.items[row->at++], BIND_ANY);
	return BIND_ATOM;
}

static bool is_at_prose(const struct formula *formula, const struct row *row)
{
	return xml_is(node_at(row), "mtext") && !map_get(formula->names, sign_at(row));
}

/* Operands side by side are multiplied. An argument without brackets ends at the next function. */
static enum binding add_factors(const struct formula *formula, struct row *row, bool is_argument)
{
	bool follows_prose = false;
	size_t count = 0;

	/* A bar opens where an operand is due, and else closes. */
	while ((is_at_operand(formula, row) || (!count && fence_at(row))) &&
	       !(count && is_argument && is_at_function(formula, row))) {
		SCOPED(buffer) text = { 0 };
		const struct formula inner = formula_into(formula, &text);
		bool is_prose = is_at_prose(formula, row);
		enum binding binding = add_operand(&inner, row);

		skip(row, UNSEEN_TIMES);
		if (!count && !is_at_operand(formula, row)) {
			formula_put(formula, buffer_string(&text));
			return binding;
		}

		bool is_apart = is_prose || follows_prose;

		formula_put(formula, !count ? "" : is_apart ? " " : " * ");
		formula_put_at(formula, buffer_string(&text), binding,
			       follows_prose ? BIND_ANY
			       : count	     ? BIND_POWER
					     : BIND_PRODUCT);
		follows_prose = is_prose;
		count++;
	}
	return count > 1 ? BIND_PRODUCT : BIND_ATOM;
}

static enum binding add_signed(const struct formula *formula, struct row *row)
{
	SCOPED(buffer) text = { 0 };
	const struct formula inner = formula_into(formula, &text);
	size_t start = row->at;

	for (; is_among(sign_at(row), " - − – + ± ¬ ! not "); row->at++)
		formula_put(formula, is_among(sign_at(row), " ¬ ! not ") ? "NOT "
				     : is_among(sign_at(row), " − – ")	 ? "-"
									 : sign_at(row));
	if (row->at == start)
		return add_factors(formula, row, false);

	enum binding binding = add_factors(&inner, row, false);

	formula_put_at(formula, buffer_string(&text), binding, BIND_ATOM);
	return BIND_SUM;
}

/* An operator that is not known is taken for a relation, and written as it is. */
static enum binding add_expression(const struct formula *formula, struct row *row,
				   enum binding loosest)
{
	SCOPED(buffer) left = { 0 };
	const struct formula first = formula_into(formula, &left);
	enum binding binding = add_signed(&first, row);

	while (!is_at_end(row) && (infix_at(row) || xml_is(node_at(row), "mo"))) {
		SCOPED_STRING spaced = xasprintf("%s%s ", left.size ? " " : "", sign_at(row));
		struct sign sign =
			infix_at(row) ? *infix_at(row) : (struct sign){ "", spaced, BIND_RELATION };
		SCOPED(buffer) right = { 0 };
		const struct formula second = formula_into(formula, &right);

		if (sign.binding < loosest)
			break;
		/* The full stop or comma of the sentence that the formula stood in. */
		if (++row->at == row->nodes.count &&
		    is_among(row->signs.items[row->at - 1], " . , ; "))
			break;
		if (binding < sign.binding + (sign.binding == BIND_POWER)) {
			SCOPED_STRING bare = buffer_detach(&left);

			buffer_printf(&left, "(%s)", bare);
		}
		formula_put(&first, sign.text);
		binding = add_expression(&second, row, sign.binding + 1);
		formula_put_at(&first, buffer_string(&right), binding, sign.binding + 1);
		binding = sign.binding;
	}
	formula_put(formula, buffer_string(&left));
	return binding;
}

enum binding row_add(const struct formula *formula, const struct xml_node *node)
{
	SCOPED(row) row = { 0 };

	row_fill(&row, node);
	if (row.nodes.count == 1)
		return formula_add_bare(formula, row.nodes.items[0]);
	return add_rest(formula, &row);
}
