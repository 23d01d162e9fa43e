/* Making the steps, as logged changes of our project. */
#include "amlfs/caex/edit.h"
#include "merger.h"

static bool is_only_ours(struct merger *merger, const struct xml_node *node)
{
	return !matching_pair_of(&merger->to_ours, node) &&
	       !map_get_pointer(&merger->sources, node);
}

/* It follows the sibling that it follows on their side, and what we have added there. */
static void place(struct merger *merger, struct xml_node *node, const struct step *step)
{
	struct xml_node *parent = step->parent, *anchor = NULL;

	for (const struct xml_node *earlier = xml_previous(step->nodes.theirs);
	     earlier && earlier->kind == node->kind && !anchor; earlier = xml_previous(earlier)) {
		anchor = merger_host(merger, earlier);
		if (anchor && anchor->parent != parent)
			anchor = NULL;
	}

	struct xml_node *before = anchor ? anchor->next : caex_child(parent, node->kind);
	bool has_kin = anchor || before;

	while (before && before->kind == node->kind && is_only_ours(merger, before))
		before = before->next;
	if (has_kin)
		xml_place(edit_log(parent), node, parent, before);
	else
		edit_insert(node, parent);
}

static void apply_move(struct merger *merger, struct step *step)
{
	struct xml_node *node = step->nodes.ours;
	const struct xml_node *from = node->parent;

	if (xml_contains(node, step->parent)) {
		merger_fault(merger, NULL, step,
			     "the moves of the two sides would put it inside itself");
	} else if (!xml_document(step->parent)) {
		merger_fault(merger, NULL, step, "moved by %s to what is in conflict",
			     merger_side_name(merger, false));
	} else {
		place(merger, node, step);
		xml_fit_namespaces(edit_log(node), node, from);
	}
}

static void apply_addition(struct merger *merger, struct step *step)
{
	if (!xml_document(step->parent)) {
		merger_fault(merger, NULL, step, "added by %s to what is in conflict",
			     merger_side_name(merger, false));
		return;
	}
	place(merger, step->copy, step);
	xml_fit_namespaces(edit_log(step->parent), step->copy, step->nodes.theirs->parent);
}

static void apply_replacement(const struct step *step)
{
	struct xml_node *old = step->nodes.ours;

	xml_place(edit_log(old), step->copy, old->parent, old);
	edit_detach(old);
	xml_fit_namespaces(edit_log(step->copy), step->copy, step->nodes.theirs->parent);
}

static void apply_attr(const struct step *step)
{
	const char *name = step->attr, *value = xml_attr(step->nodes.theirs, name);
	size_t length = strcspn(name, ":");
	const char *uri = name[length] ? xml_namespace(step->nodes.theirs, name, length) : NULL;

	if (value && uri && !xml_namespace(step->nodes.ours, name, length)) {
		SCOPED_STRING declaration = xasprintf("xmlns:%.*s", (int)length, name);

		edit_set_attr(step->nodes.ours, declaration, uri);
	}
	edit_set_attr(step->nodes.ours, name, value);
}

static void apply_step(struct merger *merger, struct step *step)
{
	if (step->is_inner) {
		if (step->conflict)
			edit_detach(step->copy);
	} else if (step->conflict) {
		return;
	} else if (step->type == STEP_SET_ATTR) {
		apply_attr(step);
	} else if (step->type == STEP_SET_TEXT) {
		edit_set_text(step->nodes.ours, node_text(step->nodes.theirs));
	} else if (step->type == STEP_REPLACE) {
		apply_replacement(step);
	} else if (step->type == STEP_ADD) {
		apply_addition(merger, step);
	} else if (step->type == STEP_MOVE) {
		apply_move(merger, step);
	}
}

static bool is_held_by_ties(const struct step *step)
{
	for (size_t i = 0; i < COUNT_OF(step->tied_to); i++)
		if (step->tied_to[i] && !xml_document(step->tied_to[i]))
			return false;
	return step->tied_to[0] || step->tied_to[1];
}

/* One that is tied to others waits for them, and stays if they do. */
static void apply_removals(struct merger *merger)
{
	SCOPED(list) waiting = { 0 };

	list_each (struct step, step, &merger->steps) {
		step->is_spared = step->type == STEP_REMOVE && !step->conflict;
		if (step->is_spared)
			list_add(&waiting, step);
	}
	for (size_t before = 0; waiting.count != before;) {
		size_t kept = 0;

		before = waiting.count;
		list_each (struct step, step, &waiting) {
			step->is_spared = is_held_by_ties(step);
			if (step->is_spared)
				waiting.items[kept++] = step;
			else
				edit_detach(step->nodes.ours);
		}
		waiting.count = kept;
	}
}

/* What should have moved, and could not, must not go with its old parent or its new one. */
static void protect_moved(struct merger *merger)
{
	list_each (struct step, step, &merger->steps) {
		const struct xml_node *node = step->nodes.ours;

		if (step->type != STEP_MOVE || !node || xml_document(node))
			continue;

		struct step *removal = merger_removing_step(merger, node);

		if (removal)
			merger_fault(merger, node, removal,
				     "removed by %s, but holds what could not be moved",
				     merger_side_name(merger, false));
		else if (!step->conflict)
			merger_fault(merger, NULL, step, "moved by %s to what is in conflict",
				     merger_side_name(merger, false));
	}
}

void merger_apply(struct merger *merger)
{
	struct project *project = merger->ours->project;

	merger->faults.count = 0;
	xml_log_rollback(&project->log, 0);
	apply_orders(merger);
	list_each (struct step, step, &merger->steps)
		apply_step(merger, step);
	apply_removals(merger);
	project_load_references(project);
	if (!merger->faults.count)
		protect_moved(merger);
	if (!merger->faults.count)
		apply_references(merger);
	if (!merger->faults.count)
		apply_aliases(merger);
	if (!merger->faults.count)
		apply_mentions(merger);
	if (!merger->faults.count)
		apply_numbers(merger);
}
