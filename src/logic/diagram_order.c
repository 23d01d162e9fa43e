/* The order in which a diagram runs: by network, then as numbered, then from the top down. */
#include <float.h>

#include "amlfs/base/map.h"
#include "diagram.h"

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

/* 0 stands for no number. */
static double turn_of(const struct figure *figure)
{
	double turn = number_in(figure->node, "executionOrderId");

	return turn > 0 ? turn : DBL_MAX;
}

static bool runs_later(const struct figure *a, const struct figure *b)
{
	return turn_of(a) < DBL_MAX && turn_of(a) > turn_of(b);
}

static int by_order(const void *first, const void *second)
{
	const struct figure *a = first, *b = second;
	int order = compare(network_of(a), network_of(b));

	if (!order)
		order = compare(turn_of(a), turn_of(b));
	return order ? order
		     : compare(number_in(xml_child(a->node, "position"), "y"),
			       number_in(xml_child(b->node, "position"), "y"));
}

/* Whether it acts by itself, rather than when what it feeds is computed. */
static bool is_end(const struct figure *figure)
{
	if (figure->role == FIGURE_BLOCK && turn_of(figure) < DBL_MAX)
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
 * Push what feeds `figure`, the first input on top. A variable with a later
 * turn is read as it is.
 */
static void push_feeders(struct list *stack, const struct figure *figure, const struct map *entered)
{
	for (size_t i = figure->inputs.count; i--;) {
		const struct pin *input = figure->inputs.items[i];

		list_each (const struct pin, output, &input->links) {
			const struct figure *feeder = output->figure;

			if (!map_get_pointer(entered, feeder) &&
			    !(feeder->role == FIGURE_SINK && runs_later(feeder, figure)))
				list_add(stack, feeder);
		}
	}
}

/* Depth first, on a stack of its own: a chain may be too long for recursion. */
void diagram_sort(const struct diagram *diagram, struct list *order)
{
	SCOPED(list) ends = { 0 };
	SCOPED(list) stack = { 0 };
	SCOPED(map) entered = { 0 };
	SCOPED(map) listed = { 0 };

	list_ends(diagram, &ends);
	for (size_t i = ends.count; i--;)
		list_add(&stack, ends.items[i]);
	while (stack.count) {
		const struct figure *figure = stack.items[stack.count - 1];

		if (map_add_pointer(&entered, figure)) {
			push_feeders(&stack, figure, &entered);
			continue;
		}
		stack.count--;
		if (map_add_pointer(&listed, figure))
			list_add(order, figure);
	}
}
