#include "amlfs/caex/chain.h"

#include "amlfs/base/list_map.h"
#include "amlfs/caex/network.h"
#include "amlfs/caex/usage.h"

struct visit {
	const struct xml_node *place;
	const struct chain_step *step; /* NULL at the start */
	const struct visit *previous;
};

struct search {
	struct chain *chain;
	const struct xml_node *from, *to; /* `to` may be NULL */
	struct map steps;		  /* lists, by the place that they leave */
	struct map visits;		  /* by place */
	struct list queue;		  /* visits, the nearest first */
};

static void search_release(struct search *search)
{
	list_map_release(&search->steps);
	map_release(&search->visits);
	list_release(&search->queue);
}

void chain_release(struct chain *chain)
{
	list_release(&chain->steps);
	arena_release(&chain->arena);
}

static void add_step(struct search *search, struct chain_step step)
{
	struct chain_step *kept = arena_alloc(&search->chain->arena, sizeof(*kept));

	*kept = step;
	list_map_add(&search->steps, (uintptr_t)usage_place(step.from), kept);
}

static void add_both_ways(struct search *search, struct chain_step step, enum step_kind back)
{
	if (!step.from || !step.to)
		return;
	add_step(search, step);
	add_step(search, (struct chain_step){ back, step.to, step.from, step.link, 0 });
}

static void add_link(struct search *search, const struct xml_node *link)
{
	add_both_ways(search,
		      (struct chain_step){ STEP_LINK, reference_target(link, SLOT_A),
					   reference_target(link, SLOT_B), link, 0 },
		      STEP_LINK);
}

static void add_references(struct search *search, const struct xml_node *node)
{
	if (node->kind == CAEX_LINK)
		add_link(search, node);
	add_both_ways(search,
		      (struct chain_step){ STEP_TO_MASTER, node, caex_master(node), NULL, 0 },
		      STEP_TO_MIRROR);
	if (node->kind != CAEX_ATTRIBUTE)
		return;
	for (unsigned slot = SLOT_VALUE, end = reference_slots(node); slot < end; slot++)
		add_both_ways(search,
			      (struct chain_step){ STEP_TO_TARGET, node,
						   reference_target(node, slot), NULL, 0 },
			      STEP_TO_IDREF);
}

static void add_nesting(struct search *search, const struct xml_node *element, struct map *done)
{
	if (!element || !map_add_pointer(done, element))
		return;
	caex_each (child, element, CAEX_ELEMENT) {
		add_both_ways(search, (struct chain_step){ STEP_TO_CHILD, element, child, NULL, 0 },
			      STEP_TO_PARENT);
		add_nesting(search, child, done);
	}
}

static void add_devices(struct search *search, const struct project *project)
{
	SCOPED(networks) networks = { 0 };
	SCOPED(map) done = { 0 };

	networks_read(&networks, project);
	list_each (const struct network, network, &networks.all)
		list_each (const struct endpoint, endpoint, &network->endpoints)
			add_nesting(search, endpoint->device, &done);
}

/* Where one end lies in the other, the outer one is only the rest. */
static bool is_in_end(const struct xml_node *node, const struct xml_node *end,
		      const struct xml_node *other)
{
	return end && xml_contains(end, node) &&
	       !(other && xml_contains(other, node) && xml_contains(end, other));
}

static void add_visit(struct search *search, struct visit visit)
{
	struct visit *kept = arena_alloc(&search->chain->arena, sizeof(*kept));

	*kept = visit;
	list_add(&search->queue, kept);
	map_put_pointer(&search->visits, visit.place, kept);
}

static void begin(struct search *search)
{
	const struct project *project = document_of(search->from)->project;

	project_each_document (document, project)
		xml_each_below (node, document->xml->root)
			if (caex_is_object(node->kind))
				add_references(search, node);
	add_devices(search, project);
	xml_each_below (node, search->from)
		if (is_in_end(node, search->from, search->to) &&
		    !map_get_pointer(&search->visits, usage_place(node)))
			add_visit(search, (struct visit){ .place = usage_place(node) });
}

static size_t distance_of(const struct visit *visit)
{
	return visit->step ? visit->step->number : 0;
}

/* Append the steps from a place that are the end of a shortest chain, and queue where they lead. */
static void leave(struct search *search, const struct visit *visit, struct list *taken)
{
	const struct list *steps = map_get_pointer(&search->steps, visit->place);

	if (!steps)
		return;
	list_each (struct chain_step, step, steps) {
		const struct xml_node *place = usage_place(step->to);
		const struct visit *known = map_get_pointer(&search->visits, place);

		/* A chain from one interface does not begin at that interface's neighbour. */
		if (!visit->step && !is_in_end(step->from, search->from, search->to))
			continue;
		step->number = distance_of(visit) + 1;
		if (!known)
			add_visit(search, (struct visit){ place, step, visit });
		if (!known || distance_of(known) == step->number ||
		    is_in_end(step->to, search->to, search->from))
			list_add(taken, step);
	}
}

static void add_way_to(struct chain *chain, const struct visit *visit,
		       const struct chain_step *last)
{
	for (size_t i = 0; i < last->number; i++)
		list_add(&chain->steps, last);
	for (; visit->step; visit = visit->previous)
		chain->steps.items[visit->step->number - 1] = (void *)visit->step;
}

bool chain_find(struct chain *chain, const struct xml_node *from, const struct xml_node *to,
		size_t limit)
{
	SCOPED(search) search = { .chain = chain, .from = from, .to = to };

	if (usage_place(from) == usage_place(to))
		return true;
	begin(&search);
	list_each (const struct visit, visit, &search.queue) {
		SCOPED(list) taken = { 0 };

		if (distance_of(visit) < limit)
			leave(&search, visit, &taken);
		list_each (const struct chain_step, step, &taken) {
			if (is_in_end(step->to, to, from)) {
				add_way_to(chain, visit, step);
				return true;
			}
		}
	}
	return false;
}

void chain_explore(struct chain *chain, const struct xml_node *from, size_t limit)
{
	SCOPED(search) search = { .chain = chain, .from = from };

	begin(&search);
	list_each (const struct visit, visit, &search.queue)
		if (distance_of(visit) < limit)
			leave(&search, visit, &chain->steps);
}
