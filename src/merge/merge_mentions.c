/*
 * A text that holds references is merged as a whole, by where they lead. Once all nodes are in
 * place, each is spelled so that it leads where the side that wrote the text meant it to.
 */
#include "amlfs/caex/follow.h"
#include "merger.h"

/* A reference in one side's text, with its target in the result. */
struct mention {
	struct reference reference;
	bool is_new; /* the base's text does not lead there */
	struct mention *next;
};

/* The children of a revision have no pairs of their own. */
static const struct xml_node *counterpart(struct matching *matching, const struct xml_node *text)
{
	const struct xml_node *holder = text ? matching_partner(matching, text->parent) : NULL;

	return holder ? caex_child(holder, text->kind) : NULL;
}

static struct mention *read_mentions(struct arena *arena, struct matching *matching,
				     const struct xml_node *text)
{
	SCOPED(references) now = { 0 };
	SCOPED(references) before = { 0 };
	SCOPED(map) known = { 0 };
	struct mention *first = NULL;

	mentions_of(text, &now);
	if (now.count)
		mentions_of(counterpart(matching, text), &before);
	for (size_t i = 0; i < before.count; i++)
		map_add_pointer(&known, before.items[i].target);
	for (size_t i = 0; i < now.count; i++) {
		struct mention *mention = arena_alloc(arena, sizeof(*mention));
		struct reference reference = now.items[i];
		const struct xml_node *was = matching_partner(matching, reference.target);

		reference.name = caex_name(reference.target);
		reference.from = document_of(text);
		reference.to = document_of(reference.target);
		*mention =
			(struct mention){ reference, !was || !map_get_pointer(&known, was), first };
		first = mention;
	}
	return first;
}

static bool items_lead_alike(struct merger *merger, const struct xml_node *ours,
			     const struct xml_node *theirs, unsigned slot)
{
	const struct xml_node *target = reference_target(ours, slot);
	SCOPED(buffer) first = { 0 };
	SCOPED(buffer) second = { 0 };

	reference_add_text(&first, ours, slot);
	reference_add_text(&second, theirs, slot);
	return buffer_equals(&first, &second) ||
	       (target && target == merger_host(merger, reference_target(theirs, slot)));
}

static bool texts_lead_alike(struct merger *merger, struct triple nodes)
{
	if (!mentions_something(nodes.ours) || !mentions_something(nodes.theirs))
		return false;

	const struct xml_node *ours = mention_owner(nodes.ours),
			      *theirs = mention_owner(nodes.theirs);
	unsigned end = reference_slots(ours);

	for (unsigned slot = SLOT_VALUE; slot < end; slot++)
		if (!items_lead_alike(merger, ours, theirs, slot))
			return false;
	return end == reference_slots(theirs);
}

void plan_mention(struct merger *merger, struct triple nodes)
{
	if (!matching_has_followed(&merger->to_theirs, nodes.base, nodes.theirs) &&
	    !texts_lead_alike(merger, nodes))
		plan_text_step(merger, nodes);
}

void plan_our_mentions(struct merger *merger, const struct xml_node *root)
{
	xml_each_below (node, root) {
		struct mention *first = read_mentions(&merger->arena, &merger->to_ours, node);

		if (first)
			map_put_pointer(&merger->mentions, node, first);
	}
}

static void follow(struct merger *merger, struct reference reference, struct step *own)
{
	const struct xml_node *now = reference_target(reference.node, reference.slot);
	struct references one = { &reference, 1, 1 };
	struct diag why;

	if (now != reference.target && !node_is_duplicate_of(now, reference.target) &&
	    follow_repair(&one, &why))
		merger_fault(merger, reference.node, own, "%s", why.text);
}

/* Whether their side has itself let the text lose a target. */
static bool is_left_by_them(struct merger *merger, const struct xml_node *text)
{
	const struct xml_node *base = counterpart(&merger->to_ours, text);
	const struct xml_node *theirs = counterpart(&merger->to_theirs, base);
	SCOPED(references) before = { 0 };
	SCOPED(references) after = { 0 };

	if (!theirs || !text_equal(base->text, theirs->text))
		return false;
	mentions_of(base, &before);
	mentions_of(theirs, &after);
	return after.count < before.count;
}

static void apply_ours(struct merger *merger, const struct xml_node *text)
{
	const struct mention *mention = map_get_pointer(&merger->mentions, text);
	bool is_left = mention && is_left_by_them(merger, text);

	for (; mention; mention = mention->next) {
		const struct reference *reference = &mention->reference;

		if (xml_document(reference->target)) {
			if (mention->is_new || !is_left)
				follow(merger, *reference, NULL);
		} else if (mention->is_new && !reference_target(reference->node, reference->slot)) {
			merger_fault_lost_target(merger, reference, NULL);
		}
	}
}

/* A new attribute is withheld together with its value. */
static struct step *own_step(struct merger *merger, const struct xml_node *text, struct step *step)
{
	const struct xml_node *owner = mention_owner(text);

	return step ? step
		    : merger_adding_step(merger, merger_is_copy(merger, owner) ? owner : text);
}

/* Without a `step`, the text is a copy. */
static void apply_theirs(struct merger *merger, const struct xml_node *text,
			 const struct xml_node *theirs, struct step *step)
{
	const struct project *project = merger->ours->project;
	SCOPED(arena) arena = { 0 };

	for (const struct mention *mention = read_mentions(&arena, &merger->to_theirs, theirs);
	     mention; mention = mention->next) {
		struct reference reference = mention->reference;

		reference.node = mention_owner(text);
		reference.target = merger_host(merger, reference.target);
		reference.from = document_counterpart(project, reference.from);
		reference.to = document_counterpart(project, reference.to);
		if (reference.target && xml_document(reference.target))
			follow(merger, reference, step);
		else if (mention->is_new && !reference_target(reference.node, reference.slot))
			merger_fault_lost_target(merger, &reference, own_step(merger, text, step));
	}
}

static void apply_text(struct merger *merger, const struct xml_node *text)
{
	const struct xml_node *theirs = map_get_pointer(&merger->sources, text);
	struct step *step = map_get_pointer(&merger->rewriters, text);

	if (step && !step->conflict)
		apply_theirs(merger, text, step->nodes.theirs, step);
	else if (merger_is_copy(merger, text))
		apply_theirs(merger, text, theirs, NULL);
	else
		apply_ours(merger, text);
}

void apply_mentions(struct merger *merger)
{
	list_each (const struct document, document, &merger->ours->project->documents)
		xml_each_below (node, document->xml->root)
			if (mention_owner(node))
				apply_text(merger, node);
}
