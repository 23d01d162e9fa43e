/* Where a model has code, and in which form. */
#include "amlfs/base/map.h"
#include "amlfs/logic/uses.h"

struct visitor {
	void (*visit)(void *context, const struct logic_code *code);
	void *context;
	struct map inline_code; /* by its text, trimmed, of the POU whose chart is being visited */
	struct arena strings;
};

static bool is_in_group(const struct logic_item *item, const char *group)
{
	return item->parent && !item->parent->node && text_equal(item->parent->name, group);
}

/* A named condition is either an expression or an assignment to its own name. */
static enum st_form condition_form(const char *text)
{
	SCOPED(st_text) parsed = { 0 };

	st_parse(&parsed, text, ST_STATEMENTS);
	return parsed.error ? ST_EXPRESSION : ST_STATEMENTS;
}

bool logic_code_of(const struct logic_item *item, struct logic_code *code)
{
	if (item->shape != LOGIC_TEXT || !text_ends_with(item->name, ".st"))
		return false;

	const char *kind = logic_value(item->parent, "kind");
	const char *element = item->node ? item->node->name->local : "";

	*code = (struct logic_code){ .item = item, .text = item->text, .is_source = true };
	if (text_equal(item->name, "declaration.st"))
		code->form = ST_DECLARATIONS;
	else if (text_equal(element, "IL") ||
		 (text_equal(kind, "il") && !text_equal(element, "ST")))
		code->form = ST_INSTRUCTIONS;
	else if (!text_equal(element, "ST") && !(text_equal(kind, "st") && item->editor))
		code->is_source = false;
	else if (is_in_group(item->parent, "conditions"))
		code->form = condition_form(item->text);
	return true;
}

static void note_inline_code(struct visitor *visitor, const struct list *routines)
{
	list_each (const struct logic_item, routine, routines) {
		list_each (const struct logic_item, body, &routine->children) {
			if (body->shape != LOGIC_TEXT || xml_attr(routine->node, "name"))
				continue;

			SCOPED_STRING text = text_trimmed(body->text);

			map_put(&visitor->inline_code, arena_string(&visitor->strings, text), body);
		}
	}
}

static const char *past_word(const char *text)
{
	text += strcspn(text, " ");
	return text + strspn(text, " ");
}

/* A line is `QUALIFIER [DURATION] ACTION`. A step sets the variable that stands for an action. */
static void visit_action(struct visitor *visitor, const struct logic_item *step, const char *line)
{
	const char *rest = past_word(line), *action = past_word(rest);

	if (!*rest || map_get(&visitor->inline_code, rest))
		return;

	bool is_timed = *action && strcspn(line, "LD") < strcspn(line, " ");
	int duration_size = is_timed ? (int)(action - rest) : 0;

	if (!is_timed)
		action = rest;

	SCOPED_STRING text = map_get(&visitor->inline_code, action)
				     ? xasprintf("%.*s;", duration_size, rest)
				     : xasprintf("%s := %.*s;", action, duration_size, rest);

	visitor->visit(visitor->context, &(struct logic_code){ .item = step, .text = text });
}

static void visit_chart(struct visitor *visitor, const struct logic_item *pou)
{
	SCOPED(map) conditions = { 0 };

	map_release(&visitor->inline_code);
	note_inline_code(visitor, logic_parts(pou, "actions"));
	list_each (const struct logic_item, step, logic_parts(pou, "steps"))
		logic_each_value (action, step, "action")
			visit_action(visitor, step, action->value);
	list_each (const struct logic_item, condition, logic_parts(pou, "conditions"))
		map_put(&conditions, condition->name, condition);
	list_each (const struct logic_item, transition, logic_parts(pou, "transitions")) {
		struct logic_code code = { .item = transition,
					   .text = logic_value(transition, "condition"),
					   .form = ST_EXPRESSION };

		if (code.text && !map_get(&conditions, transition->name))
			visitor->visit(visitor->context, &code);
	}
}

static void visit_item(struct visitor *visitor, const struct logic_item *item)
{
	struct logic_code code;

	if (logic_code_of(item, &code))
		visitor->visit(visitor->context, &code);
	if (item->shape == LOGIC_FOLDER && item->node && item->parent)
		visit_chart(visitor, item);
	list_each (const struct logic_item, child, &item->children)
		visit_item(visitor, child);
}

void logic_each_code(const struct logic_item *item,
		     void (*visit)(void *context, const struct logic_code *code), void *context)
{
	struct visitor visitor = { .visit = visit, .context = context };

	visit_item(&visitor, item);
	map_release(&visitor.inline_code);
	arena_release(&visitor.strings);
}
