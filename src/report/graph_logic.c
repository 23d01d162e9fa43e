/* Logic models, from their items alone: steps and transitions, wired blocks, or else the text. */
#include "amlfs/report/graph.h"
#include "dot.h"

#define BARE_TEXT "shape=plain, style=solid"

struct chart {
	struct dot *dot;
	struct map parts;  /* the blocks, by name */
	struct map joined; /* pairs of steps with a transition, or inputs with a wire */
};

static void chart_release(struct chart *chart)
{
	map_release(&chart->parts);
	map_release(&chart->joined);
}

static const struct logic_item *child_named(const struct logic_item *item, const char *name)
{
	list_each (const struct logic_item, child, &item->children)
		if (text_equal(child->name, name))
			return child;
	return NULL;
}

static void draw_step(struct chart *chart, const struct logic_item *step)
{
	static const char *const shown[] = { "start", "end", "buffer" };
	SCOPED(buffer) label = { 0 };

	buffer_puts(&label, step->name);
	if (logic_value(step, "resource"))
		buffer_printf(&label, "\n%s: %s → %s", logic_value(step, "resource"),
			      text_or(logic_value(step, "start-status"), "?"),
			      text_or(logic_value(step, "end-status"), "?"));
	for (size_t i = 0; i < COUNT_OF(shown); i++)
		if (logic_value(step, shown[i]))
			buffer_printf(&label, "\n%s %s", shown[i], logic_value(step, shown[i]));
	list_each (const struct logic_field, action, &step->fields)
		if (text_equal(action->key, "action"))
			buffer_printf(&label, "\n%s", action->value);
	dot_node(chart->dot, step, buffer_string(&label),
		 text_equal(logic_value(step, "initial"), "true") ? "style=filled, peripheries=2"
								  : "style=filled");
}

static uint64_t pair_key(const struct logic_item *from, const struct logic_item *to)
{
	return hash_mix((uintptr_t)from, (uintptr_t)to);
}

static void find_steps(const struct logic_item *item, const char *key, struct list *steps)
{
	logic_each_value (step, item, key)
		if (step->item)
			list_add(steps, step->item);
}

static char *transition_label(const struct logic_item *transition)
{
	if (logic_value(transition, "time"))
		return xasprintf(" at %s ", logic_value(transition, "time"));
	if (logic_value(transition, "after"))
		return xasprintf(" after %s ", logic_value(transition, "after"));
	return xasprintf(" %s ", text_or(logic_value(transition, "condition"), ""));
}

static void draw_transition(struct chart *chart, const struct logic_item *transition)
{
	SCOPED_STRING label = transition_label(transition);
	SCOPED(list) before = { 0 };
	SCOPED(list) after = { 0 };

	find_steps(transition, "from", &before);
	find_steps(transition, "to", &after);
	list_each (const struct logic_item, from, &before)
		list_each (const struct logic_item, to, &after)
			map_put_number(&chart->joined, pair_key(from, to), transition);
	if (before.count == 1 && after.count == 1) {
		dot_edge(chart->dot, before.items[0], after.items[0], label, "");
	} else if (before.count || after.count) {
		/* Parallel branches part or meet here. */
		dot_node(chart->dot, transition, label,
			 text_is_blank(label, strlen(label))
				 ? "shape=point, width=0.08"
				 : "fontsize=9, height=0.1, style=filled, fillcolor=\"#d5d9dd\"");
		list_each (const struct logic_item, from, &before)
			dot_edge(chart->dot, from, transition, NULL, "dir=none");
		list_each (const struct logic_item, to, &after)
			dot_edge(chart->dot, transition, to, NULL, "");
	}
}

static void draw_steps(struct dot *dot, const struct logic_item *model)
{
	const struct list *steps = logic_parts(model, "steps"),
			  *transitions = logic_parts(model, "transitions");
	SCOPED(chart) chart = { .dot = dot };

	list_each (const struct logic_item, step, steps)
		draw_step(&chart, step);
	list_each (const struct logic_item, transition, transitions)
		draw_transition(&chart, transition);
	list_each (const struct logic_item, step, steps) {
		SCOPED(list) successors = { 0 };

		find_steps(step, "next", &successors);
		list_each (const struct logic_item, next, &successors)
			if (!map_get_number(&chart.joined, pair_key(step, next)))
				dot_edge(dot, step, next, NULL, "");
	}
}

static uint64_t pin_key(const struct logic_item *block, const char *pin)
{
	return hash_mix((uintptr_t)block, hash_string(pin));
}

/* Append the words, such as "(negated) ", that `block` has for a pin or a variable. */
static void add_modifiers(struct buffer *label, const struct logic_item *block, const char *name)
{
	logic_each_value (modifier, block, "modifier") {
		const int length = (int)strcspn(modifier->value, " ");
		const char *subject = modifier->value + length;

		if (text_equal(*subject ? subject + 1 : "", name))
			buffer_printf(label, "(%.*s) ", length, modifier->value);
	}
}

/* `user` is "BLOCK.PIN", a contact or coil, or else a variable. */
static void draw_wire(struct chart *chart, const struct logic_item *block, const char *pin,
		      const char *user)
{
	const struct logic_item *whole = map_get(&chart->parts, user);
	const char *period = whole ? NULL : strrchr(user, '.');
	SCOPED_STRING name = xstrndup(user, period ? (size_t)(period - user) : strlen(user));
	const struct logic_item *other = map_get(&chart->parts, name);
	const char *input = other && period ? period + 1 : "";
	SCOPED(buffer) from = { 0 };
	SCOPED(buffer) to = { 0 };

	add_modifiers(&from, block, pin);
	buffer_puts(&from, pin);
	add_modifiers(&to, other ? other : block, other ? input : user);
	buffer_puts(&to, input);

	SCOPED_STRING label = xasprintf(" %s%s%s ", buffer_string(&from),
					from.size && to.size ? " – " : "", buffer_string(&to));

	if (other) {
		map_put_number(&chart->joined, pin_key(other, input), block);
		dot_edge(chart->dot, block, other, label, "");
		return;
	}

	const char *variable = arena_string(&chart->dot->strings, user);

	dot_node(chart->dot, variable, variable, BARE_TEXT);
	dot_edge(chart->dot, block, variable, label, "");
}

/* "PIN => USER, USER"; a contact or coil has no pins, and names its users alone. */
static void draw_output(struct chart *chart, const struct logic_item *block, const char *output)
{
	const char *sign = strstr(output, " => ");

	if (!sign && !logic_value(block, "variable"))
		return;

	SCOPED_STRING pin = xstrndup(output, sign ? (size_t)(sign - output) : 0);

	for (const char *at = sign ? sign + strlen(" => ") : output; *at;) {
		const char *comma = strstr(at, ", ");
		SCOPED_STRING user = xstrndup(at, comma ? (size_t)(comma - at) : strlen(at));

		draw_wire(chart, block, pin, user);
		at = comma ? comma + strlen(", ") : "";
	}
}

/* "PIN := EXPRESSION", which is shown unless a wire leads there. */
static void draw_input(struct chart *chart, const struct logic_item *block,
		       const struct logic_field *input)
{
	const char *sign = strstr(input->value, " := ");

	if (!sign)
		return;

	SCOPED_STRING pin = xstrndup(input->value, sign - input->value);
	SCOPED_STRING label = xasprintf(" %s ", pin);

	if (map_get_number(&chart->joined, pin_key(block, pin)))
		return;
	dot_node(chart->dot, input, sign + strlen(" := "), BARE_TEXT);
	dot_edge(chart->dot, input, block, label, "");
}

static void draw_block(struct chart *chart, const struct logic_item *block)
{
	static const char *const shown[] = { "type", "edge", "storage" };
	SCOPED(buffer) label = { 0 };

	buffer_printf(&label, "%s%s", logic_value(block, "negated") ? "NOT " : "",
		      text_or(logic_value(block, "variable"), block->name));
	for (size_t i = 0; i < COUNT_OF(shown); i++)
		if (logic_value(block, shown[i]))
			buffer_printf(&label, "\n(%s)", logic_value(block, shown[i]));
	if (!map_get(&chart->parts, block->name))
		map_put(&chart->parts, block->name, block);
	dot_node(chart->dot, block, label.data, "style=filled");
}

static void draw_blocks(struct dot *dot, const struct logic_item *model)
{
	const struct list *blocks = logic_parts(model, "blocks");
	SCOPED(chart) chart = { .dot = dot };

	list_each (const struct logic_item, block, blocks)
		draw_block(&chart, block);
	list_each (const struct logic_item, block, blocks)
		list_each (const struct logic_field, output, &block->fields)
			if (text_equal(output->key, "output"))
				draw_output(&chart, block, output->value);
	list_each (const struct logic_item, block, blocks)
		list_each (const struct logic_field, input, &block->fields)
			if (text_equal(input->key, "input"))
				draw_input(&chart, block, input);
}

static void draw_model(struct dot *dot, const struct logic_item *model)
{
	const struct logic_item *body = child_named(model, "body.st");
	size_t node_count = dot->names.count;

	dot_begin_frame(dot, model->name);
	draw_steps(dot, model);
	draw_blocks(dot, model);
	if (body && !text_is_empty(body->text))
		dot_note(dot, body, body->text);
	/* Graphviz leaves out an empty frame. */
	if (dot->names.count == node_count)
		dot_node(dot, model, "no steps, blocks or text", BARE_TEXT);
	dot_end(dot);
}

void graph_logic(const struct list *models, struct buffer *out)
{
	SCOPED(dot) dot = { .out = out };

	dot_begin(&dot, "nodesep=0.4, ranksep=0.35");
	list_each (const struct logic_item, model, models)
		draw_model(&dot, model);
	dot_end(&dot);
}
