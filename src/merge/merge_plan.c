/*
 * The walk over their project that plans the steps. It goes from the top down, so a node's new
 * parent has found its own place by the time that the node is moved there.
 */
#include "amlfs/xml/comment.h"
#include "merger.h"

static void plan_child(struct merger *merger, struct xml_node *theirs, struct xml_node *parent);

void plan_clash(struct merger *merger, struct step *step)
{
	static const char *const verbs[] = {
		[STEP_SET_ATTR] = "changed", [STEP_SET_TEXT] = "changed", [STEP_RELINK] = "changed",
		[STEP_REPLACE] = "changed",  [STEP_ADD] = "added",	  [STEP_MOVE] = "moved",
	};
	const char *we = merger_side_name(merger, true), *they = merger_side_name(merger, false);
	const char *verb = step->nodes.base ? verbs[step->type] : "added";

	step->is_final = true;
	if ((step->type == STEP_ADD || (step->type == STEP_MOVE && step->nodes.ours)) &&
	    !step->parent)
		step->conflict = arena_printf(&merger->arena, "%s by %s to what %s has removed",
					      verb, they, we);
	else if (!step->nodes.ours)
		step->conflict =
			arena_printf(&merger->arena, "removed by %s, %s by %s", we, verb, they);
	else
		step->conflict = arena_printf(&merger->arena, "%s on both sides", verb);
}

/* Nothing in an opaque node is merged, but a fault in it must be known as theirs. */
static void note_sources(struct merger *merger, const struct xml_node *theirs,
			 const struct xml_node *copy)
{
	const struct xml_node *source = theirs;

	xml_each_below (node, copy) {
		map_put_pointer(&merger->sources, node, source);
		source = xml_walk(source, theirs);
	}
}

bool plan_copy(struct merger *merger, struct step *step, struct xml_node *parent)
{
	const struct xml_node *theirs = step->nodes.theirs;
	struct xml_doc *doc = parent ? xml_owner(parent) : merger->ours->project->root->xml;

	if (!merger->err)
		merger->err = xml_import(doc, theirs, &step->copy, merger->why);
	if (merger->err)
		return false;
	caex_classify(step->copy, theirs->parent->kind, xml_owner(theirs)->root->name->uri);
	map_put_pointer(&merger->placers, step->copy, step);
	if (step->type == STEP_REPLACE)
		note_sources(merger, theirs, step->copy);
	return true;
}

/* What their side has moved into a new object is not copied: our version of it is moved there. */
static void plan_inside_copy(struct merger *merger, struct xml_node *theirs, struct xml_node *copy)
{
	SCOPED(xml_log) birth = { 0 };
	struct xml_node *next = copy->first;

	merger_link(merger, theirs, copy);
	if (reference_count(theirs->kind))
		merger_note_referrer(merger, (struct triple){ NULL, copy, theirs });
	if (node_is_opaque(theirs)) {
		note_sources(merger, theirs, copy);
		return;
	}
	xml_each_child (child, theirs) {
		struct xml_node *inner = next;

		next = inner->next;
		if (matching_find(&merger->to_theirs, child)) {
			xml_place(&birth, inner, NULL, NULL);
			plan_child(merger, child, copy);
		} else {
			plan_inside_copy(merger, child, inner);
		}
	}
}

static void plan_addition(struct merger *merger, struct xml_node *theirs, struct xml_node *parent)
{
	struct step *step = merger_add_step(merger, STEP_ADD, (struct triple){ .theirs = theirs });

	step->parent = parent;
	if (!parent)
		plan_clash(merger, step);
	if (plan_copy(merger, step, parent))
		plan_inside_copy(merger, theirs, step->copy);
}

static void plan_move(struct merger *merger, struct triple nodes, struct xml_node *parent)
{
	if (nodes.ours && nodes.ours->parent == parent)
		return;

	struct step *step = merger_add_step(merger, STEP_MOVE, nodes);

	step->parent = parent;
	if (!nodes.ours || !parent ||
	    matching_has_moved(&merger->to_ours, matching_pair_of(&merger->to_ours, nodes.ours)))
		plan_clash(merger, step);
}

static void plan_node(struct merger *merger, struct triple nodes)
{
	plan_content(merger, nodes);
	if (triple_is_opaque(nodes))
		return;
	if (nodes.base && nodes.ours)
		matching_expand(&merger->to_ours, matching_pair_of(&merger->to_ours, nodes.ours));
	if (nodes.ours)
		plan_twins(merger, nodes.ours, nodes.theirs);
	xml_each_child (child, nodes.theirs)
		plan_child(merger, child, nodes.ours);
	if (nodes.base)
		plan_removals(merger, nodes.base);
	if (nodes.base && nodes.ours)
		plan_order(merger, nodes);
}

static void plan_child(struct merger *merger, struct xml_node *theirs, struct xml_node *parent)
{
	const struct pair *pair = matching_find(&merger->to_theirs, theirs);
	struct triple nodes = { pair ? pair->old : NULL, merger_host(merger, theirs), theirs };

	if (!nodes.base && !nodes.ours) {
		plan_addition(merger, theirs, parent);
		return;
	}
	if (pair && matching_has_moved(&merger->to_theirs, pair))
		plan_move(merger, nodes, parent);
	if (!pair || !pair->is_same)
		plan_node(merger, nodes);
}

static void plan_document(struct merger *merger, const struct document *document)
{
	const struct document *host = document_counterpart(merger->ours->project, document);
	struct xml_node *theirs = document->xml->root;
	const struct pair *pair = matching_find(&merger->to_theirs, theirs);

	if (host && !pair)
		merger_link(merger, theirs, host->xml->root);
	if (pair ? !pair->is_same : host != NULL)
		plan_node(merger, (struct triple){ pair ? pair->old : NULL,
						   host ? host->xml->root : NULL, theirs });
}

void merger_plan(struct merger *merger)
{
	if (merger->base) {
		matching_run(&merger->to_ours, merger->base->project, merger->ours->project, false);
		matching_run(&merger->to_theirs, merger->base->project, merger->theirs->project,
			     false);
		plan_doubts(merger);
	}
	plan_comments(merger);
	list_each (const struct document, document, &merger->theirs->project->documents)
		plan_document(merger, document);
	if (!merger->err)
		plan_references(merger);
}
