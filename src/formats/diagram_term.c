/* Expressions in ST, put together from the parts of a diagram. */
#include <ctype.h>
#include <strings.h>

#include "diagram.h"

bool pin_is(const struct pin *pin, const char *name)
{
	return strcasecmp(pin->name, name) == 0;
}

struct pin *pin_named(const struct list *pins, const char *name)
{
	list_each (struct pin, pin, pins)
		if (pin_is(pin, name))
			return pin;
	return NULL;
}

struct pin *figure_result(const struct figure *block)
{
	list_each (struct pin, output, &block->outputs)
		if (!output->through && !pin_is(output, "ENO"))
			return output;
	return NULL;
}

struct term term_of(const char *expression)
{
	if (text_is_empty(expression))
		return (struct term){ .text = "?", .binding = BINDS_ATOM };
	for (const char *at = expression; *at; at++)
		if (isascii(*at) && !isalnum(*at) && !strchr("_.#%^[]'", *at))
			return (struct term){ .text = expression, .binding = BINDS_UNKNOWN };
	return (struct term){ .text = expression, .binding = BINDS_ATOM };
}

static bool is_in_name(char byte)
{
	return isalnum((unsigned char)byte) || byte == '_';
}

bool term_mentions(struct term term, const char *name)
{
	for (const char *at = term.text; *name && (at = strcasestr(at, name)); at++)
		if ((at == term.text || !is_in_name(at[-1])) && !is_in_name(at[strlen(name)]))
			return true;
	return false;
}

static void add_operand(struct buffer *out, const struct term *term, bool is_bare)
{
	if (term->text)
		buffer_printf(out, is_bare ? "%s" : "(%s)", term->text);
	else
		buffer_putc(out, '?');
}

/* AND, OR and XOR count as equals, so that a mix of them is always spelt out. */
static bool needs_no_parentheses(const struct term *term, const char *symbol, enum binding binding,
				 bool is_first)
{
	if (term->binding != binding)
		return term->binding > binding;
	return binding == BINDS_LOGIC ? text_equal(term->symbol, symbol)
				      : is_first && binding != BINDS_COMPARISON;
}

struct term term_join(struct arena *arena, const char *symbol, enum binding binding,
		      const struct list *terms)
{
	SCOPED(buffer) text = { 0 };

	if (terms->count < 2)
		return terms->count ? *(const struct term *)terms->items[0] : (struct term){ 0 };
	list_each (const struct term, term, terms) {
		bool is_first = !text.size;

		if (!is_first)
			buffer_printf(&text, " %s ", symbol);
		add_operand(&text, term, needs_no_parentheses(term, symbol, binding, is_first));
	}
	return (struct term){ arena_string(arena, text.data), binding, symbol, NULL };
}

static struct term negation(struct arena *arena, struct term term)
{
	SCOPED(buffer) text = { 0 };

	add_operand(&text, &term, term.binding == BINDS_ATOM);
	return (struct term){ arena_printf(arena, "NOT %s", text.data), BINDS_NOT, NULL,
			      term.guard };
}

struct term term_modified(struct arena *arena, struct term term, const struct pin *pin)
{
	if (term.text && pin->negated)
		term = negation(arena, term);
	if (term.text && pin->edge) {
		term.text = arena_printf(arena, "%s(%s)",
					 text_equal(pin->edge, "rising") ? "RISING" : "FALLING",
					 term.text);
		term.binding = BINDS_ATOM;
	}
	return term;
}

static const struct infix {
	const char *type, *symbol;
	enum binding binding;
} infixes[] = {
	{ "AND", "AND", BINDS_LOGIC },	  { "OR", "OR", BINDS_LOGIC },
	{ "XOR", "XOR", BINDS_LOGIC },	  { "EQ", "=", BINDS_COMPARISON },
	{ "NE", "<>", BINDS_COMPARISON }, { "LT", "<", BINDS_COMPARISON },
	{ "LE", "<=", BINDS_COMPARISON }, { "GT", ">", BINDS_COMPARISON },
	{ "GE", ">=", BINDS_COMPARISON }, { "ADD", "+", BINDS_SUM },
	{ "SUB", "-", BINDS_SUM },	  { "MUL", "*", BINDS_PRODUCT },
	{ "DIV", "/", BINDS_PRODUCT },	  { "MOD", "MOD", BINDS_PRODUCT },
};

/* A comparison of three or more has no infix form. */
static const struct infix *infix_for(const char *type, size_t operands)
{
	for (size_t i = 0; operands >= 2 && i < COUNT_OF(infixes); i++)
		if (strcasecmp(infixes[i].type, type) == 0 &&
		    (operands == 2 || infixes[i].binding != BINDS_COMPARISON))
			return &infixes[i];
	return NULL;
}

static bool is_argument(const struct pin *input)
{
	return input->figure->is_instance || !pin_is(input, "EN");
}

/* A function's further outputs go to variables named after the block. */
static void add_further_outputs(struct buffer *out, const struct figure *block)
{
	const struct pin *result = figure_result(block);

	list_each (const struct pin, output, &block->outputs)
		if (output != result && output->links.count && !output->through &&
		    !pin_is(output, "ENO"))
			buffer_printf(out, "%s%s => %s_%s", out->size ? ", " : "", output->name,
				      block->name, output->name);
}

static struct term prefix_call(struct arena *arena, const struct figure *block, bool is_formal)
{
	SCOPED(buffer) arguments = { 0 };

	list_each (const struct pin, input, &block->inputs) {
		if (!input->term.text || !is_argument(input))
			continue;
		buffer_puts(&arguments, arguments.size ? ", " : "");
		if (is_formal && *input->name)
			buffer_printf(&arguments, "%s := ", input->name);
		buffer_puts(&arguments, input->term.text);
	}
	if (!block->is_instance)
		add_further_outputs(&arguments, block);
	return (struct term){ .text = arena_printf(arena, "%s(%s)",
						   block->is_instance ? block->name : block->text,
						   buffer_string(&arguments)),
			      .binding = BINDS_ATOM };
}

/* The n of INn, or 0. */
static unsigned long operand_number(const struct pin *input)
{
	return strncasecmp(input->name, "IN", 2) == 0 ? strtoul(input->name + 2, NULL, 10) : 0;
}

static int by_operand_number(const void *first, const void *second)
{
	const unsigned long a = operand_number(first), b = operand_number(second);

	return (a > b) - (a < b);
}

/* The terms of a function's arguments. A file may list IN2 before IN1. */
static void list_operands(const struct figure *block, struct list *operands)
{
	SCOPED(list) inputs = { 0 };

	list_each (const struct pin, input, &block->inputs)
		if (is_argument(input))
			list_add(&inputs, input);
	list_sort(&inputs, by_operand_number);
	list_each (const struct pin, input, &inputs)
		list_add(operands, &input->term);
}

struct term term_of_call(struct arena *arena, const struct figure *block)
{
	SCOPED(list) operands = { 0 };

	if (block->formula)
		return term_of(block->formula);
	if (block->is_instance)
		return prefix_call(arena, block, true);
	list_operands(block, &operands);

	const struct infix *infix = infix_for(block->text, operands.count);
	const struct term *only = operands.count == 1 ? operands.items[0] : NULL;

	if (infix)
		return term_join(arena, infix->symbol, infix->binding, &operands);
	if (only && strcasecmp(block->text, "NOT") == 0)
		return negation(arena, *only);
	if (only && only->text && strcasecmp(block->text, "MOVE") == 0)
		return *only;
	return prefix_call(arena, block, !only || block->outputs.count > 2);
}
