#include "merger.h"

#include "amlfs/base/list_map.h"

struct xml_node *merger_host(struct merger *merger, const struct xml_node *theirs)
{
	struct xml_node *host = theirs ? map_get_pointer(&merger->hosts, theirs) : NULL;

	return host ? host
		    : matching_partner(&merger->to_ours,
				       matching_partner(&merger->to_theirs, theirs));
}

struct xml_node *merger_source(struct merger *merger, const struct xml_node *node)
{
	struct xml_node *source = map_get_pointer(&merger->sources, node);

	return source ? source
		      : matching_partner(&merger->to_theirs,
					 matching_partner(&merger->to_ours, node));
}

void merger_link(struct merger *merger, const struct xml_node *theirs, const struct xml_node *host)
{
	map_put_pointer(&merger->hosts, theirs, host);
	map_put_pointer(&merger->sources, host, theirs);
}

bool merger_is_copy(struct merger *merger, const struct xml_node *node)
{
	return map_get_pointer(&merger->sources, node) &&
	       node->name->source != xml_owner(node)->root->name->source;
}

struct step *merger_add_step(struct merger *merger, enum step_type type, struct triple nodes)
{
	struct step *step = arena_alloc(&merger->arena, sizeof(*step));

	step->type = type;
	step->nodes = nodes;
	list_add(&merger->steps, step);
	return step;
}

struct step *merger_adding_step(struct merger *merger, const struct xml_node *copy)
{
	for (const struct xml_node *outer = copy; outer; outer = outer->parent)
		if (node_is_opaque(outer))
			copy = outer;

	struct step *step = map_get_pointer(&merger->placers, copy);

	if (!step) {
		step = merger_add_step(merger, STEP_ADD,
				       (struct triple){ .theirs = merger_source(merger, copy) });
		step->copy = (struct xml_node *)copy;
		step->is_inner = true;
		map_put_pointer(&merger->placers, copy, step);
	}
	return step;
}

struct step *merger_removing_step(const struct merger *merger, const struct xml_node *node)
{
	while (node->parent)
		node = node->parent;

	struct step *step = map_get_pointer(&merger->placers, node);

	return step && step->type == STEP_REMOVE ? step : NULL;
}

void merger_fault(struct merger *merger, const struct xml_node *node, struct step *step,
		  const char *format, ...)
{
	struct fault *fault = arena_alloc(&merger->arena, sizeof(*fault));
	va_list arguments;

	va_start(arguments, format);
	*fault = (struct fault){ node, step, arena_vprintf(&merger->arena, format, arguments) };
	va_end(arguments);
	list_add(&merger->faults, fault);
}

struct document *document_counterpart(const struct project *project,
				      const struct document *document)
{
	if (document == document->project->root)
		return project->root;
	list_each (struct document, other, &project->documents)
		if (other != project->root && text_equal(other->part->path, document->part->path))
			return other;
	return NULL;
}

void merger_release(struct merger *merger)
{
	matching_release(&merger->to_ours);
	matching_release(&merger->to_theirs);
	map_release(&merger->hosts);
	map_release(&merger->sources);
	map_release(&merger->placers);
	list_map_release(&merger->comments);
	map_release(&merger->doubted);
	map_release(&merger->mentions);
	map_release(&merger->rewriters);
	list_release(&merger->doubts);
	list_release(&merger->steps);
	list_release(&merger->bindings);
	list_release(&merger->referrers);
	list_release(&merger->orders);
	list_release(&merger->renumbered);
	list_release(&merger->faults);
	arena_release(&merger->arena);
}
