/* The order in which the transitions that leave a step are tried. */
#include <float.h>

#include "amlfs/logic/model.h"

static double priority_of(const struct logic_item *transition)
{
	const char *priority = logic_value(transition, "priority");

	return priority ? strtod(priority, NULL) : DBL_MAX;
}

static double left_of(const struct logic_item *transition)
{
	return strtod(text_or(xml_attr(xml_child(transition->node, "position"), "x"), "0"), NULL);
}

int logic_by_precedence(const void *first, const void *second)
{
	double a = priority_of(first), b = priority_of(second);

	if (a == b) {
		a = left_of(first);
		b = left_of(second);
	}
	return (a > b) - (a < b);
}
