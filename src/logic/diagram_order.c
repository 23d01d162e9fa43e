/* The order in which a diagram runs: by network, then as numbered, then from the top down. */
#include <float.h>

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

bool diagram_runs_later(const struct figure *a, const struct figure *b)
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

void diagram_list_ends(const struct diagram *diagram, struct list *ends)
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
