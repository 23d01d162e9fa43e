/* Private to the layer: a comparison such as "Speed>1500", of a column with a constant. */
#ifndef AMLFS_REPORT_CONDITION_H
#define AMLFS_REPORT_CONDITION_H

#include "amlfs/report/column.h"

struct condition {
	const char *text;
	struct column column;
	unsigned orders; /* a bit for each enum datatype_order that satisfies it */
	char *operand;
	bool has_compared;  /* the operand has suited the type of some value */
	const char *misfit; /* what a type that it did not suit takes */
};

/* `condition` must be released even on failure. It keeps `text`. */
int condition_parse(struct condition *condition, const char *text, struct diag *why);
void condition_release(struct condition *condition);
bool condition_holds(struct condition *condition, struct tree *tree, struct entry *row);
/* Fail if the operand suited none of the values that it met: that is a typing error. */
int condition_conclude(const struct condition *condition, struct diag *why);

#endif
