/* The lines of a logic record that say where its item is used. */
#include "internal.h"

void logic_add_derived_lines(struct tree *tree, struct entry *entry, struct buffer *out)
{
	(void)tree;
	(void)entry;
	(void)out;
}
