/*
 * References are merged by where they lead, and not by how they read. Once all nodes are in place,
 * each is spelled so that it leads where the side that has the say meant it to.
 */
#include "amlfs/base/guid.h"
#include "amlfs/caex/edit.h"
#include "amlfs/caex/follow.h"
#include "merger.h"

static const void *slot_key(const struct xml_node *node, unsigned slot)
{
	return (const char *)node + slot;
}

/* A built-in class cannot move, and a file may bring its own copy of it. */
static struct xml_node *loaded_target(const struct xml_node *node, unsigned slot)
{
	struct xml_node *target = reference_target(node, slot);

	return target && document_of(target)->part ? target : NULL;
}

static struct binding *add_binding(struct merger *merger, struct xml_node *node, unsigned slot,
				   struct xml_node *target)
{
	struct binding *binding = arena_alloc(&merger->arena, sizeof(*binding));

	binding->ours = (struct reference){ .node = node, .slot = slot, .target = target };
	if (target) {
		binding->ours.name = caex_name(target);
		binding->ours.from = document_of(node);
		binding->ours.to = document_of(target);
	}
	list_add(&merger->bindings, binding);
	return binding;
}

static bool read_alike(const struct xml_node *a, const struct xml_node *b, unsigned slot)
{
	return text_equal(a ? reference_text(a, slot) : "", b ? reference_text(b, slot) : "");
}

static bool is_relinked(struct matching *matching, const struct xml_node *base,
			const struct xml_node *node, unsigned slot)
{
	return base ? matching_is_relinked(matching, matching_pair_of(matching, node), slot)
		    : *reference_text(node, slot) != '\0';
}

static bool lead_alike(struct merger *merger, struct triple nodes, unsigned slot)
{
	const struct xml_node *ours = loaded_target(nodes.ours, slot);

	return id_equal(reference_text(nodes.ours, slot), reference_text(nodes.theirs, slot)) ||
	       (ours && ours == merger_host(merger, loaded_target(nodes.theirs, slot)));
}

/* Returns their RELINK step, if there is to be one. */
static struct step *plan_relink(struct merger *merger, struct triple nodes, unsigned slot)
{
	if (!is_relinked(&merger->to_theirs, nodes.base, nodes.theirs, slot))
		return NULL;

	bool are_alike = nodes.ours && lead_alike(merger, nodes, slot);

	/* A document that only they have added is ours too, and may name what we have renamed. */
	if (are_alike && (loaded_target(nodes.ours, slot) || !loaded_target(nodes.theirs, slot)))
		return NULL;

	struct step *step = merger_add_step(merger, STEP_RELINK, nodes);

	step->slot = slot;
	if (!nodes.ours ||
	    (!are_alike && is_relinked(&merger->to_ours, nodes.base, nodes.ours, slot)))
		plan_clash(merger, step);
	return step;
}

static void plan_slot(struct merger *merger, struct triple nodes, unsigned slot, struct map *bound)
{
	if (nodes.ours && merger_is_copy(merger, nodes.ours)) {
		struct binding *binding = add_binding(merger, nodes.ours, slot, NULL);

		binding->theirs = nodes.theirs;
		binding->is_copy = true;
		return;
	}
	if (read_alike(nodes.base, nodes.theirs, slot))
		return;

	struct step *step = plan_relink(merger, nodes, slot);

	if (!nodes.ours || !(step || read_alike(nodes.base, nodes.ours, slot)))
		return;

	struct binding *binding =
		add_binding(merger, nodes.ours, slot, loaded_target(nodes.ours, slot));

	binding->theirs = nodes.theirs;
	binding->step = step;
	map_add_pointer(bound, slot_key(nodes.ours, slot));
}

static void bind_the_rest(struct merger *merger, const struct xml_node *root,
			  const struct map *bound)
{
	xml_each_below (node, root) {
		for (unsigned slot = 0; slot < reference_count(node->kind); slot++) {
			struct xml_node *target = loaded_target(node, slot);

			if (target && !map_get_pointer(bound, slot_key(node, slot)))
				add_binding(merger, node, slot, target);
		}
	}
}

void merger_note_referrer(struct merger *merger, struct triple nodes)
{
	struct triple *kept = arena_alloc(&merger->arena, sizeof(*kept));

	*kept = nodes;
	list_add(&merger->referrers, kept);
}

void plan_references(struct merger *merger)
{
	SCOPED(map) bound = { 0 };

	list_each (const struct triple, nodes, &merger->referrers) {
		if (mention_owner(nodes->theirs))
			plan_mention(merger, *nodes);
		for (unsigned slot = 0; slot < reference_count(nodes->theirs->kind); slot++)
			plan_slot(merger, *nodes, slot, &bound);
	}
	list_each (const struct document, document, &merger->ours->project->documents) {
		bind_the_rest(merger, document->xml->root, &bound);
		plan_our_mentions(merger, document->xml->root);
	}
}

static void take_their_spelling(const struct binding *binding)
{
	const char *attr = reference_attr(binding->theirs->kind, binding->ours.slot);

	edit_set_attr(binding->ours.node, attr, xml_attr(binding->theirs, attr));
}

/* Whether their side, too, has let a reference that we did not touch lose its target. */
static bool is_stranded_by_them(struct merger *merger, const struct reference *reference)
{
	const struct xml_node *base = matching_partner(&merger->to_ours, reference->node);
	const struct pair *pair = matching_pair_of(&merger->to_theirs, base);

	return pair && read_alike(base, reference->node, reference->slot) &&
	       read_alike(base, pair->new, reference->slot) &&
	       merger_host(merger, reference_target(pair->new, reference->slot)) !=
		       reference->target;
}

void merger_fault_lost_target(struct merger *merger, const struct reference *reference,
			      struct step *own)
{
	const char *we = merger_side_name(merger, true), *they = merger_side_name(merger, false);

	if (!own)
		merger_fault(merger, reference->node,
			     merger_removing_step(merger, reference->target),
			     "removed by %s, but used by %s", they, we);
	else if (!reference->target)
		merger_fault(merger, NULL, own, "%s refers to '%s', which %s has removed", they,
			     reference->name, we);
	else
		merger_fault(merger, NULL, own, "%s refers to '%s', which is in conflict", they,
			     reference->name);
}

static struct step *own_step(struct merger *merger, const struct binding *binding)
{
	if (binding->is_copy)
		return merger_adding_step(merger, binding->ours.node);
	return binding->step && !binding->step->conflict ? binding->step : NULL;
}

static void lead_to_target(struct merger *merger, const struct binding *binding,
			   struct reference reference, bool is_theirs)
{
	const struct xml_node *now = reference_target(reference.node, reference.slot);
	struct references one = { &reference, 1, 1 };
	struct diag why;

	if (!reference.target || !xml_document(reference.target)) {
		if (!now && (is_theirs || !is_stranded_by_them(merger, &reference)))
			merger_fault_lost_target(merger, &reference, own_step(merger, binding));
		return;
	}
	if (now == reference.target ? reference.from == document_of(reference.node) &&
					      reference.to == document_of(now)
				    : node_is_duplicate_of(now, reference.target))
		return;
	if ((is_theirs || !is_stranded_by_them(merger, &reference)) && follow_repair(&one, &why))
		merger_fault(merger, reference.node, own_step(merger, binding), "%s", why.text);
}

static void apply_binding(struct merger *merger, const struct binding *binding)
{
	struct reference reference = binding->ours;
	bool is_theirs = binding->is_copy || (binding->step && !binding->step->conflict);

	if (is_theirs || (binding->theirs && !binding->step))
		take_their_spelling(binding);
	if (is_theirs) {
		const struct xml_node *source = loaded_target(binding->theirs, reference.slot);

		if (!source)
			return;
		reference.target = merger_host(merger, source);
		reference.name = caex_name(source);
		reference.from =
			document_counterpart(merger->ours->project, document_of(binding->theirs));
		reference.to = document_counterpart(merger->ours->project, document_of(source));
	}
	if (is_theirs || reference.target)
		lead_to_target(merger, binding, reference, is_theirs);
}

void apply_references(struct merger *merger)
{
	/* A mapping is resolved through classes, so their paths come first. */
	for (int mappings = 0; mappings < 2; mappings++)
		list_each (const struct binding, binding, &merger->bindings)
			if (caex_is_mapping_pair(binding->ours.node->kind) == mappings &&
			    xml_document(binding->ours.node))
				apply_binding(merger, binding);
}
