/* The order in which a diagram runs: by network, then as numbered, then from the top down. */
#include <float.h>

#include "amlfs/base/map.h"
#include "diagram.h"

/* Depth first, on a stack of its own: a chain may be too long for recursion. */
struct search {
	struct list stack;
	struct map entered, listed; /* what is entered and not listed waits for its feeders */
	struct list *order;
	const struct figure *end; /* whose turn it is */
};

static void search_release(struct search *search)
{
	list_release(&search->stack);
	map_release(&search->entered);
	map_release(&search->listed);
}

static double number_in(const struct xml_node *node, const char *attribute)
{
	return strtod(text_or(xml_attr(node, attribute), "0"), NULL);
}

static int compare(double a, double b)
{
	return (a > b) - (a < b);
}

/* The label of a network is read from the network itself. */
static double network_of(const struct figure *figure)
{
	const struct xml_node *node = figure->node;

	return number_in(xml_attr(node, "evaluationOrder") ? node : node->parent,
			 "evaluationOrder");
}

static bool runs_later(const struct figure *a, const struct figure *b)
{
	return a->number > 0 && a->turn > b->turn;
}

static int by_height(const void *first, const void *second)
{
	const struct figure *a = first, *b = second;

	return compare(number_in(xml_child(a->node, "position"), "y"),
		       number_in(xml_child(b->node, "position"), "y"));
}

static int by_order(const void *first, const void *second)
{
	const struct figure *a = first, *b = second;
	int order = compare(network_of(a), network_of(b));

	if (!order)
		order = compare(a->turn, b->turn);
	return order ? order : by_height(a, b);
}

/*
 * What has no number runs last, but not past a label below it. A label without one
 * comes just before the lowest number below it.
 */
static void give_turns(struct diagram *diagram)
{
	SCOPED(list) figures = { 0 };
	double lowest = DBL_MAX, unnumbered = DBL_MAX;

	list_each (const struct figure, figure, &diagram->figures)
		list_add(&figures, figure);
	list_sort(&figures, by_height);
	while (figures.count) {
		struct figure *figure = figures.items[--figures.count];

		if (figure->number > 0 && figure->number < lowest)
			lowest = figure->number;
		if (figure->role == FIGURE_LABEL)
			unnumbered = lowest - 0.5;
		figure->turn = figure->number > 0 ? figure->number : unnumbered;
	}
}

/* Whether it acts by itself, rather than when what it feeds is computed. */
static bool is_end(const struct figure *figure)
{
	if (figure->number > 0)
		return true;
	if (figure->role != FIGURE_BLOCK && figure->role != FIGURE_CONTACT &&
	    figure->role != FIGURE_WIRE)
		return true;
	list_each (const struct pin, output, &figure->outputs)
		if (output->links.count)
			return false;
	return true;
}

static void list_ends(const struct diagram *diagram, struct list *ends)
{
	list_each (const struct figure, figure, &diagram->figures)
		if (is_end(figure))
			list_add(ends, figure);
	list_sort(ends, by_order);
	/* Those in a loop that nothing leads out of. */
	list_each (const struct figure, figure, &diagram->figures)
		if (!is_end(figure))
			list_add(ends, figure);
}

/*
 * Push what must run before `figure`, the first input on top. What has a later
 * turn is read as the last cycle left it.
 */
static void push_feeders(const struct search *search, struct list *stack,
			 const struct figure *figure)
{
	for (size_t i = figure->inputs.count; i--;) {
		const struct pin *input = figure->inputs.items[i];

		list_each (const struct pin, output, &input->links) {
			const struct figure *feeder = output->figure;

			if (!map_get_pointer(&search->listed, feeder) &&
			    !runs_later(feeder, search->end))
				list_add(stack, feeder);
		}
	}
}

/* Whether `variable` is computed, with no other variable between, from what is waiting for it. */
static bool is_feedback(const struct search *search, const struct figure *variable)
{
	SCOPED(list) feeders = { 0 };
	SCOPED(map) seen = { 0 };

	push_feeders(search, &feeders, variable);
	list_each (const struct figure, feeder, &feeders) {
		if (feeder->role == FIGURE_SINK || !map_add_pointer(&seen, feeder))
			continue;
		if (map_get_pointer(&search->entered, feeder))
			return true;
		push_feeders(search, &feeders, feeder);
	}
	return false;
}

/* A loop is cut at a variable, which is read as it is and written later; or else where it closes.
 */
static void enter(struct search *search, const struct figure *figure)
{
	SCOPED(list) feeders = { 0 };

	if (figure->role == FIGURE_SINK && is_feedback(search, figure)) {
		search->stack.count--;
		return;
	}
	map_add_pointer(&search->entered, figure);
	push_feeders(search, &feeders, figure);
	list_each (const struct figure, feeder, &feeders)
		if (!map_get_pointer(&search->entered, feeder))
			list_add(&search->stack, feeder);
}

static bool passes_enable_on(const struct figure *figure)
{
	const struct pin *output = pin_named(&figure->outputs, "ENO");

	return output && output->links.count;
}

/* Push the variables that take the results of `block`, the first to be written on top. */
static void push_results(struct search *search, const struct figure *block)
{
	SCOPED(list) variables = { 0 };

	list_each (const struct pin, output, &block->outputs)
		list_each (const struct pin, input, &output->links)
			if (!pin_is(output, "ENO") && input->figure->role == FIGURE_SINK &&
			    !map_get_pointer(&search->entered, input->figure) &&
			    !runs_later(input->figure, search->end))
				list_add(&variables, input->figure);
	list_sort(&variables, by_order);
	while (variables.count)
		list_add(&search->stack, variables.items[--variables.count]);
}

/* ENO says that a block is done, so what it enables finds the results written. */
static void leave(struct search *search, const struct figure *figure)
{
	search->stack.count--;
	if (!map_add_pointer(&search->listed, figure))
		return;
	list_add(search->order, figure);
	if (passes_enable_on(figure))
		push_results(search, figure);
}

void diagram_sort(struct diagram *diagram, struct list *order)
{
	SCOPED(list) ends = { 0 };
	SCOPED(search) search = { .order = order };

	give_turns(diagram);
	list_ends(diagram, &ends);
	list_each (const struct figure, end, &ends) {
		search.end = end;
		list_add(&search.stack, end);
		while (search.stack.count) {
			const struct figure *figure = search.stack.items[search.stack.count - 1];

			if (map_get_pointer(&search.entered, figure))
				leave(&search, figure);
			else
				enter(&search, figure);
		}
	}
}
