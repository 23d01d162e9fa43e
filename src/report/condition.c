#include "condition.h"

#include "amlfs/caex/inherit.h"
#include "amlfs/xml/datatype.h"

enum {
	LESS = 1 << DATATYPE_LESS,
	EQUAL = 1 << DATATYPE_EQUAL,
	GREATER = 1 << DATATYPE_GREATER,
	UNEQUAL = LESS | GREATER | 1 << DATATYPE_UNORDERED,
};

static const struct {
	const char *sign;
	unsigned orders;
} operators[] = {
	{ "!=", UNEQUAL }, { "<=", LESS | EQUAL }, { ">=", GREATER | EQUAL }, { "==", EQUAL },
	{ "=", EQUAL },	   { "<", LESS },	   { ">", GREATER },
};

int condition_parse(struct condition *condition, const char *text, struct diag *why)
{
	*condition = (struct condition){ .text = text };
	for (const char *at = text; *at; at++) {
		for (size_t i = 0; i < COUNT_OF(operators); i++) {
			if (!text_starts_with(at, operators[i].sign))
				continue;

			SCOPED_STRING left = xstrndup(text, (size_t)(at - text));
			SCOPED_STRING column = text_trimmed(left);

			condition->orders = operators[i].orders;
			condition->operand = text_trimmed(at + strlen(operators[i].sign));
			return column_parse(&condition->column, column, why);
		}
	}
	return diag_fail(why, EINVAL, "--where needs one of = != < <= > >= in '%s'", text);
}

void condition_release(struct condition *condition)
{
	column_release(&condition->column);
	free(condition->operand);
}

static const struct datatype *type_of(const struct cell *cell)
{
	bool is_typed =
		cell->kind == CELL_VALUE || cell->key == KEY_DEFAULT ||
		(cell->kind == CELL_KEY && cell->key >= KEY_MIN && cell->key <= KEY_ALLOWED);
	SCOPED(list) definitions = { 0 };

	if (is_typed && !cell->sources.count)
		inherit_definitions(cell->entry->node, &definitions);

	const struct list *nearest_first =
		is_typed && cell->sources.count ? &cell->sources : &definitions;

	list_each (const struct xml_node, definition, nearest_first)
		if (!text_is_empty(xml_attr(definition, "AttributeDataType")))
			return datatype_find(xml_attr(definition, "AttributeDataType"));
	return NULL;
}

static enum datatype_order compare(struct condition *condition, const struct datatype *type,
				   const char *value)
{
	const char *operand = condition->operand;
	bool is_equality = condition->orders == EQUAL || condition->orders == UNEQUAL;
	bool is_free = datatype_is_free(type);

	if (is_equality && (!*operand || (type && is_free))) {
		condition->has_compared = true;
		return text_equal(value, operand) ? DATATYPE_EQUAL : DATATYPE_UNORDERED;
	}
	if (is_free ? is_equality : datatype_accepts(type, operand)) {
		condition->has_compared = true;
		return datatype_compare(type, value, operand);
	}
	/* An integer can be compared with 1.5 too. */
	if (is_free || datatype_is_numeric(type)) {
		if (datatype_compare(NULL, operand, "0") != DATATYPE_UNORDERED) {
			condition->has_compared = true;
			return datatype_compare(NULL, value, operand);
		}
		condition->misfit = "a number";
	} else {
		condition->misfit = datatype_expectation(type);
	}
	return DATATYPE_UNORDERED;
}

/* A bit for the order of each of the cell's values. */
static unsigned compare_cell(struct condition *condition, struct tree *tree,
			     const struct cell *cell)
{
	SCOPED(buffer) text = { 0 };
	unsigned orders = 0;

	if (!cell_read(tree, cell, &text) && cell->kind != CELL_VALUE)
		return 0;

	const struct datatype *type = type_of(cell);
	const char *separators = cell->kind == CELL_KEY && key_is_list(cell->key) ? "\n" : "";
	SCOPED_STRING values = buffer_detach(&text);

	for (char *rest = values; rest;)
		orders |= 1U << compare(condition, type, strsep(&rest, separators));
	return orders;
}

bool condition_holds(struct condition *condition, struct tree *tree, struct entry *row)
{
	SCOPED(cells) cells = { 0 };
	unsigned orders = 0;

	column_locate(tree, &condition->column, row, &cells);
	for (size_t i = 0; i < cells.count; i++)
		orders |= compare_cell(condition, tree, &cells.items[i]);
	return orders & condition->orders && !(condition->orders == UNEQUAL && orders & EQUAL);
}

int condition_conclude(const struct condition *condition, struct diag *why)
{
	if (condition->has_compared || !condition->misfit)
		return 0;
	return diag_fail(why, EINVAL, "cannot compare with '%s' in '%s'; expected %s",
			 condition->operand, condition->text, condition->misfit);
}
