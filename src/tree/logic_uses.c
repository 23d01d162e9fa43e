#include "logic_uses.h"

/* What is known of the model that was asked about last. Its revision tells it from all others. */
struct derived {
	uint64_t revision;
	struct logic_names *names;
	struct logic_trace trace;
	bool is_traced;
};

static struct derived last;

struct part *logic_part_with(const struct logic_item *item)
{
	while (item->parent)
		item = item->parent;
	return document_of(item->node)->part;
}

static struct derived *derived_from(const struct logic_model *model)
{
	if (last.revision != logic_revision(model)) {
		logic_names_free(last.names);
		logic_trace_release(&last.trace);
		last = (struct derived){ .revision = logic_revision(model),
					 .names = logic_names_new(logic_top(model)) };
	}
	return &last;
}

const struct logic_names *logic_names_around(struct tree *tree, const struct logic_item *item)
{
	return derived_from(logic_shelf_model(&tree->shelf, logic_part_with(item)))->names;
}

const struct logic_trace *logic_trace_around(struct tree *tree, const struct logic_item *item)
{
	const struct logic_model *model = logic_shelf_model(&tree->shelf, logic_part_with(item));
	struct derived *derived = derived_from(model);

	if (!derived->is_traced)
		logic_trace_fill(&derived->trace, derived->names, logic_top(model));
	derived->is_traced = true;
	return &derived->trace;
}
