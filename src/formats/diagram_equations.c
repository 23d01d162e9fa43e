/*
 * FBD and LD as statements in ST. What flows along a wire is written where it is
 * used. If it is used twice, grows long or would change on the way, it is first
 * assigned to the name of its figure, so that the text computes what the diagram does.
 */
#include <strings.h>

#include "amlfs/base/map.h"
#include "diagram.h"
#include "pou_source.h"

enum {
	LONGEST_TERM = 200
};

struct equations {
	struct arena *arena;
	struct buffer *out;
	struct map finished; /* the figures that have read their inputs */
	struct list waiting; /* the outputs whose terms are yet to be written where they are used */
	struct map looped;   /* the outputs that were read before they were computed */
};

static void equations_release(struct equations *equations)
{
	list_release(&equations->waiting);
	map_release(&equations->finished);
	map_release(&equations->looped);
}

static bool is_always(const char *condition)
{
	return !condition || text_equal(condition, "TRUE");
}

static void add_statement(struct equations *equations, const char *condition, const char *statement)
{
	if (is_always(condition))
		buffer_printf(equations->out, "%s;\n", statement);
	else
		buffer_printf(equations->out, "IF %s THEN %s; END_IF;\n", condition, statement);
}

static void add_assignment(struct equations *equations, const char *variable, struct term value,
			   const char *storage)
{
	const char *text = text_or(value.text, "?"), *condition = value.guard;

	if (storage) {
		condition = is_always(condition) ? text
						 : arena_printf(equations->arena, "(%s) AND (%s)",
								condition, text);
		text = text_equal(storage, "set") ? "TRUE" : "FALSE";
	}
	add_statement(equations, condition,
		      arena_printf(equations->arena, "%s := %s", term_of(variable).text, text));
}

static struct term named(struct equations *equations, const char *name, struct term value)
{
	add_assignment(equations, name, value, NULL);
	return (struct term){ .text = name, .binding = BINDS_ATOM };
}

/* Whether it costs nothing to repeat `term`. */
static bool is_plain(struct term term)
{
	return term_of(term.text).binding == BINDS_ATOM;
}

/* The variable that holds what `output` gives, when it needs one. */
static const char *name_for(const struct equations *equations, const struct pin *output)
{
	const char *name = output->figure->name;

	return pin_is(output, "ENO") ? arena_printf(equations->arena, "%s_ENO", name) : name;
}

static const char *named_guard(struct equations *equations, const struct figure *figure,
			       const char *guard)
{
	const char *name = arena_printf(equations->arena, "%s_EN", figure->name);

	return named(equations, name, term_of(guard)).text;
}

/* A disabled function assigns to no variable. Other figures read its last result. */
static bool heeds_guard(const struct figure *figure)
{
	return figure->role == FIGURE_SINK || figure->role == FIGURE_WIRE;
}

/* How many assignments of what `output` gives depend on its guard. */
static size_t count_guarded(const struct pin *output)
{
	size_t count = 0;

	list_each (const struct pin, input, &output->links)
		count += heeds_guard(input->figure);
	return count;
}

/* Assign `term` to the name for `output`, and return what stands for it from then on. */
static struct term stored(struct equations *equations, const struct pin *output, struct term term)
{
	struct term name = named(equations, name_for(equations, output), term);

	name.guard = count_guarded(output) ? term.guard : NULL;
	return name;
}

static bool needs_name(const struct equations *equations, const struct pin *output,
		       struct term term)
{
	if (map_get_pointer(&equations->looped, output))
		return true;
	if (!output->links.count)
		return false;
	if (term.guard && output->figure->role == FIGURE_BLOCK) {
		const struct pin *user = output->links.items[0];

		if (user->figure->role != FIGURE_SINK || user->links.count > 1 ||
		    output->links.count > 1)
			return true;
	}
	return strlen(term.text) > LONGEST_TERM || (output->links.count > 1 && !is_plain(term));
}

static void offer(struct equations *equations, struct pin *output, struct term term)
{
	output->term = term;
	if (term.text)
		list_add(&equations->waiting, output);
}

static void give(struct equations *equations, struct pin *output, struct term term)
{
	if (term.text && needs_name(equations, output, term))
		term = stored(equations, output, term);
	offer(equations, output, term);
}

static bool is_awaited(const struct equations *equations, const struct pin *output)
{
	list_each (const struct pin, input, &output->links)
		if (!map_get_pointer(&equations->finished, input->figure))
			return true;
	return false;
}

/* Whether running `cause` can change the value of `term`. */
typedef bool changes_term(struct term term, const char *cause);

/* Before `cause` runs, assign what it would change and what has not been used yet. */
static void keep_results_from(struct equations *equations, changes_term *changes, const char *cause)
{
	struct list *waiting = &equations->waiting;
	size_t kept = 0;

	list_each (struct pin, output, waiting) {
		if (!is_awaited(equations, output))
			continue;
		if (output->term.guard && changes(term_of(output->term.guard), cause))
			output->term.guard =
				named_guard(equations, output->figure, output->term.guard);
		if (changes(output->term, cause))
			output->term = stored(equations, output, output->term);
		waiting->items[kept++] = output;
	}
	waiting->count = kept;
}

static void keep_results_of(struct equations *equations, const char *variable)
{
	keep_results_from(equations, term_mentions, variable);
}

/* Only a lone name that they do not mention is taken to be safe from `statements`. */
static bool is_open_to(struct term term, const char *statements)
{
	return !is_always(term.text) && (!is_plain(term) || strpbrk(term.text, ".[^") ||
					 term_mentions(term_of(statements), term.text));
}

/* Outputs that are variables can be read before their figure has run, which is how loops close. */
static void name_outputs(struct equations *equations, const struct figure *figure)
{
	const struct pin *result = figure_result(figure);

	list_each (struct pin, output, &figure->outputs) {
		const char *name = NULL;

		if (figure->role == FIGURE_SOURCE || figure->role == FIGURE_SINK)
			name = figure->text;
		else if (figure->role == FIGURE_RAIL)
			name = "TRUE";
		else if (figure->role == FIGURE_STEP)
			name = arena_printf(equations->arena, "%s.X", figure->text);
		else if (figure->is_instance || (output != result && !pin_is(output, "ENO")))
			name = arena_printf(equations->arena, "%s%c%s", figure->name,
					    figure->is_instance ? '.' : '_', output->name);
		if (name)
			output->term = term_modified(equations->arena, term_of(name), output);
	}
}

/* Wires that meet are ORed. */
static void receive(struct equations *equations, struct pin *input)
{
	SCOPED(list) terms = { 0 };
	const char *expression =
		diagram_pin_expression(equations->arena, input->point, "connectionPointIn");

	list_each (struct pin, output, &input->links) {
		if (!output->term.text && !map_get_pointer(&equations->finished, output->figure)) {
			map_add_pointer(&equations->looped, output);
			output->term = term_of(name_for(equations, output));
		}
		list_add(&terms, &output->term);
	}
	input->term = expression ? term_of(expression)
				 : term_join(equations->arena, "OR", BINDS_LOGIC, &terms);
	if (!heeds_guard(input->figure))
		input->term.guard = NULL;
	if (input->figure->role != FIGURE_COIL)
		input->term = term_modified(equations->arena, input->term, input);
}

static void run_contact(struct equations *equations, const struct figure *contact)
{
	const struct term *power = &figure_input(contact)->term;
	struct term state =
		term_modified(equations->arena, term_of(contact->text), figure_output(contact));
	SCOPED(list) terms = { 0 };

	if (!text_equal(power->text, "TRUE"))
		list_add(&terms, power);
	list_add(&terms, &state);
	give(equations, figure_output(contact),
	     term_join(equations->arena, "AND", BINDS_LOGIC, &terms));
}

/* A coil hands on the power that it gets, whatever it does with it. */
static void run_coil(struct equations *equations, const struct figure *coil)
{
	struct pin *input = figure_input(coil), *output = figure_output(coil);
	struct term power = input->term;

	if (power.text && output->links.count &&
	    (!is_plain(power) || strcasecmp(power.text, coil->text) == 0 ||
	     map_get_pointer(&equations->looped, output)))
		power = named(equations, coil->name, power);
	add_assignment(equations, coil->text, term_modified(equations->arena, power, input),
		       input->storage);
	offer(equations, output, power);
}

/* Whether it is a function's output beside the result, and wired on. */
static bool is_further(const struct pin *output)
{
	return output != figure_result(output->figure) && output->links.count &&
	       !pin_is(output, "ENO");
}

/* Whether the call must come first, rather than where its result is used. */
static bool has_side_effects(const struct figure *block)
{
	list_each (const struct pin, output, &block->outputs)
		if (is_further(output))
			return true;
	return false;
}

/* Whether the condition of a function is needed for more than its call. */
static bool repeats_guard(const struct figure *block)
{
	const bool is_called_first = has_side_effects(block);

	list_each (const struct pin, output, &block->outputs) {
		if (pin_is(output, "ENO") && output->links.count)
			return true;
		if (count_guarded(output) && (is_called_first || output->links.count > 1))
			return true;
	}
	return false;
}

/* The condition on which a function runs, or NULL. Its ENO repeats that. */
static const char *enable(struct equations *equations, const struct figure *block)
{
	const struct pin *input = pin_named(&block->inputs, "EN");
	struct pin *output = pin_named(&block->outputs, "ENO");
	struct term term = input && input->term.text ? input->term : term_of("TRUE");

	if (!is_plain(term) && repeats_guard(block))
		term = term_of(named_guard(equations, block, term.text));
	if (output && output->links.count)
		give(equations, output, term_modified(equations->arena, term, output));
	return is_always(term.text) ? NULL : term.text;
}

static void guard_further_outputs(struct equations *equations, const struct figure *block,
				  const char *guard)
{
	list_each (struct pin, output, &block->outputs) {
		if (!is_further(output) || output->through || !count_guarded(output))
			continue;
		output->term.guard = guard;
		list_add(&equations->waiting, output);
	}
}

static void run_function(struct equations *equations, const struct figure *block)
{
	struct pin *result = figure_result(block);
	struct term call = term_of_call(equations->arena, block);

	call.guard = enable(equations, block);
	if (!result) {
		add_statement(equations, call.guard, call.text);
		return;
	}
	call = term_modified(equations->arena, call, result);
	if (!result->links.count || has_side_effects(block))
		offer(equations, result, stored(equations, result, call));
	else
		give(equations, result, call);
	guard_further_outputs(equations, block, call.guard);
}

static void run_statements(struct equations *equations, const struct figure *box)
{
	const char *guard = enable(equations, box);

	keep_results_from(equations, is_open_to, box->statements);
	if (!guard) {
		buffer_printf(equations->out, "%s\n", box->statements);
		return;
	}
	buffer_printf(equations->out, "IF %s THEN\n    ", guard);
	for (const char *at = box->statements; *at; at++) {
		buffer_putc(equations->out, *at);
		if (at[0] == '\n' && at[1] != '\n')
			buffer_puts(equations->out, "    ");
	}
	buffer_puts(equations->out, "\nEND_IF;\n");
}

/* Like a contact, a Compare box passes power on while its condition holds. */
static void run_comparison(struct equations *equations, const struct figure *box)
{
	struct pin *result = figure_result(box);
	const struct term condition = term_of(box->condition);
	SCOPED(list) terms = { 0 };

	list_each (const struct pin, input, &box->inputs)
		if (!is_always(input->term.text))
			list_add(&terms, &input->term);
	list_add(&terms, &condition);

	const struct term power = term_join(equations->arena, "AND", BINDS_LOGIC, &terms);

	if (result)
		enable(equations, box);
	else
		result = pin_named(&box->outputs, "ENO");
	if (result && result->links.count)
		give(equations, result, term_modified(equations->arena, power, result));
	else
		named(equations, box->name, power);
}

static void run_block(struct equations *equations, const struct figure *block)
{
	if (block->statements)
		run_statements(equations, block);
	else if (block->condition)
		run_comparison(equations, block);
	else if (block->is_instance)
		add_statement(equations, NULL, term_of_call(equations->arena, block).text);
	else
		run_function(equations, block);
	list_each (struct pin, output, &block->outputs)
		if (output->through && output->through->term.text)
			output->term = output->through->term;
}

static bool feeds_in_out(const struct pin *output)
{
	list_each (const struct pin, input, &output->links)
		list_each (const struct pin, parameter, &input->figure->outputs)
			if (parameter->through == input)
				return true;
	return false;
}

/*
 * A variable with a number is read at its turn, others where they are used. An in-out
 * parameter takes the variable itself, never a copy.
 */
static void read_variable(struct equations *equations, const struct figure *variable)
{
	const struct pin *output = figure_output(variable);

	if (variable->number > 0 && !feeds_in_out(output))
		list_add(&equations->waiting, output);
}

static void run_sink(struct equations *equations, const struct figure *sink)
{
	const struct pin *input = figure_input(sink);

	/* An in-out variable may be only read. */
	if (input->term.text || !figure_output(sink)->links.count)
		add_assignment(equations, sink->text, input->term, input->storage);
	read_variable(equations, sink);
}

static void add_comment(struct buffer *out, const char *text)
{
	if (!*text)
		return;
	buffer_puts(out, "(* ");
	for (; *text; text++) {
		buffer_putc(out, *text);
		if (text_starts_with(text, "*)") || text_starts_with(text, "(*"))
			buffer_putc(out, ' ');
	}
	buffer_puts(out, " *)\n");
}

static void add_comments(struct buffer *out, const struct figure *figure)
{
	if (figure->role == FIGURE_COMMENT)
		add_comment(out, figure->text);
	list_each (const char, note, &figure->notes)
		add_comment(out, note);
}

/* Keep what is computed from the variables that `figure` is about to change. */
static void keep_results(struct equations *equations, const struct figure *figure)
{
	if (figure->role == FIGURE_SINK || figure->role == FIGURE_COIL)
		keep_results_of(equations, figure->text);
	if (figure->is_instance)
		keep_results_of(equations, figure->name);
	list_each (const struct pin, output, &figure->outputs)
		if (map_get_pointer(&equations->looped, output))
			keep_results_of(equations, output->term.text);
}

static void run(struct equations *equations, const struct figure *figure)
{
	list_each (struct pin, input, &figure->inputs)
		receive(equations, input);
	map_add_pointer(&equations->finished, figure);
	keep_results(equations, figure);
	switch (figure->role) {
	case FIGURE_SOURCE:
		read_variable(equations, figure);
		break;
	case FIGURE_SINK:
		run_sink(equations, figure);
		break;
	case FIGURE_BLOCK:
		run_block(equations, figure);
		break;
	case FIGURE_CONTACT:
		run_contact(equations, figure);
		break;
	case FIGURE_COIL:
		run_coil(equations, figure);
		break;
	case FIGURE_WIRE:
		give(equations, figure_output(figure), figure_input(figure)->term);
		break;
	case FIGURE_LABEL:
		buffer_printf(equations->out, "%s:\n", figure->text);
		break;
	case FIGURE_JUMP:
		add_statement(equations, figure_input(figure)->term.text,
			      arena_printf(equations->arena, "JMP %s", figure->text));
		break;
	case FIGURE_RETURN:
		add_statement(equations, figure_input(figure)->term.text, "RETURN");
		break;
	default:
		break;
	}
}

void diagram_add_equations(struct diagram *diagram, struct buffer *out, bool with_comments)
{
	SCOPED(equations) equations = { .arena = &diagram->arena, .out = out };
	SCOPED(list) order = { 0 };

	list_each (const struct figure, figure, &diagram->figures)
		name_outputs(&equations, figure);
	diagram_sort(diagram, &order);
	list_each (const struct figure, figure, &order) {
		if (with_comments)
			add_comments(out, figure);
		run(&equations, figure);
	}
}
