/*
 * Keeping edits off guesses. Where one side's pair is a guess and the other side has worked on the
 * object, the pair is taken apart. It is then merged as a removal and an addition, so that each
 * edit stays on the object that it was made on, and is reported as a conflict.
 */
#include "amlfs/diff/describe.h"
#include "merger.h"

/* One side's guesses, held against the other side's work. */
struct trial {
	struct merger *merger;
	struct matching *guessing, *other;
	struct map touched; /* nodes of the base that the other side's work depends on */
};

static void trial_release(struct trial *trial)
{
	map_release(&trial->touched);
}

static void touch(struct trial *trial, const struct xml_node *base)
{
	for (; base && map_add_pointer(&trial->touched, base); base = base->parent) {
		const struct pair *pair = matching_pair_of(trial->guessing, base);

		if (pair && pair_stands_alone(trial->guessing, pair))
			return;
	}
}

static void touch_target(struct trial *trial, const struct xml_node *node, unsigned slot)
{
	touch(trial, matching_partner(trial->other, reference_target(node, slot)));
}

static void touch_mentioned(struct trial *trial, const struct xml_node *text)
{
	SCOPED(references) mentions = { 0 };

	mentions_of(text, &mentions);
	for (size_t i = 0; i < mentions.count; i++)
		touch(trial, matching_partner(trial->other, mentions.items[i].target));
}

static void touch_targets_of_new(struct trial *trial, const struct xml_node *node)
{
	for (unsigned slot = 0; slot < reference_count(node->kind); slot++)
		touch_target(trial, node, slot);
	touch_mentioned(trial, node);
	xml_each_child (child, node)
		if (!matching_find(trial->other, child))
			touch_targets_of_new(trial, child);
}

static void touch_for_children(struct trial *trial, const struct pair *pair)
{
	xml_each_child (child, pair->old)
		if (!matching_find(trial->other, child) && matching_pair_of(trial->guessing, child))
			touch(trial, child);
	xml_each_child (child, pair->new) {
		const struct pair *inner = matching_find(trial->other, child);

		if (!inner || inner->old->parent != pair->old)
			touch(trial, pair->old);
		if (!inner)
			touch_targets_of_new(trial, child);
	}
}

static void touch_for_pair(struct trial *trial, const struct pair *pair)
{
	bool is_edited = !pair->is_same && content_is_edited(trial->other, pair);

	if (is_edited || matching_has_moved(trial->other, pair))
		touch(trial, pair->old);
	if (is_edited && pair->new->kind == CAEX_REVISION)
		touch_targets_of_new(trial, pair->new);
	else if (is_edited)
		touch_mentioned(trial, pair->new);
	if (pair->is_same || node_is_opaque(pair->old) || node_is_opaque(pair->new))
		return;
	for (unsigned slot = 0; slot < reference_count(pair->new->kind); slot++)
		if (matching_is_relinked(trial->other, pair, slot))
			touch_target(trial, pair->new, slot);
	touch_for_children(trial, pair);
}

static void find_touched(struct trial *trial)
{
	const struct merger *merger = trial->merger;
	bool is_their_work = trial->other == &merger->to_theirs;
	const struct tree *tree = is_their_work ? merger->theirs : merger->ours;

	list_each (const struct pair, pair, &trial->other->pairs)
		touch_for_pair(trial, pair);
	/* By now, ours also has the documents that theirs has added. */
	list_each (const struct document, document, &tree->project->documents)
		if (!matching_find(trial->other, document->xml->root) &&
		    (is_their_work || !document_counterpart(merger->theirs->project, document)))
			touch_targets_of_new(trial, document->xml->root);
}

static bool have_same_name(const struct xml_node *a, const struct xml_node *b)
{
	return a->kind == b->kind && text_equal(node_name(a), node_name(b));
}

/* `own` is of the guessing side, and `rival` of the other. */
static bool have_same_place(struct trial *trial, const struct xml_node *own,
			    const struct xml_node *rival)
{
	const struct xml_node *first = matching_partner(trial->guessing, own->parent);
	const struct xml_node *second = matching_partner(trial->other, rival->parent);

	if (first || second || !own->parent || !rival->parent)
		return first == second;
	return have_same_name(own->parent, rival->parent) &&
	       have_same_place(trial, own->parent, rival->parent);
}

/* If both sides have made the same of it, it does not matter what it was. */
static bool is_agreed(struct trial *trial, const struct guess *guess, const struct xml_node *rival)
{
	if (!have_same_name(guess->new, rival) || !have_same_place(trial, guess->new, rival))
		return false;
	if (rival->kind == CAEX_LINK &&
	    !(text_equal(reference_text(rival, SLOT_A), reference_text(guess->new, SLOT_A)) &&
	      text_equal(reference_text(rival, SLOT_B), reference_text(guess->new, SLOT_B))))
		return false;
	return !guess->is_among_namesakes ||
	       content_digest(&trial->guessing->digests, guess->new) ==
		       content_digest(&trial->other->digests, rival);
}

/* Two new names, and nothing else to carry, are a conflict already. */
static bool is_only_renamed_twice(struct trial *trial, const struct guess *guess,
				  const struct xml_node *rival)
{
	const struct xml_node *base = guess->old;
	struct map *memo = &trial->guessing->digests;

	if (base->kind == CAEX_LINK || have_same_name(base, rival) ||
	    have_same_name(base, guess->new) || !have_same_place(trial, guess->new, rival))
		return false;
	if (base->kind == CAEX_ROLE)
		return !rival->first && !guess->new->first;
	return content_digest(memo, base) == content_digest(memo, rival) &&
	       content_digest(memo, base) == content_digest(memo, guess->new);
}

static bool is_contested(struct trial *trial, const struct guess *guess)
{
	const struct xml_node *rival = matching_partner(trial->other, guess->old);

	if (!map_get_pointer(&trial->touched, guess->old))
		return false;
	/* A removal is in conflict with a rename or move already. */
	if (!rival)
		return guess->is_among_namesakes;
	return !is_agreed(trial, guess, rival) && !is_only_renamed_twice(trial, guess, rival);
}

static const char *explain(struct merger *merger, const struct guess *guess, bool is_ours)
{
	struct arena *arena = &merger->merge->arena;
	struct matching *matching = is_ours ? &merger->to_ours : &merger->to_theirs;
	const char *side = merger_side_name(merger, is_ours);
	const char *was = describe_path(arena, merger->base, guess->old);
	const char *is = describe_path(arena, is_ours ? merger->ours : merger->theirs, guess->new);

	if (guess->is_among_namesakes)
		return arena_printf(arena, "it is not certain which %s named '%s' in %s was '%s'",
				    caex_rules[guess->old->kind].noun, node_name(guess->old), side,
				    was);
	if (guess->old->kind == CAEX_ROLE)
		return arena_printf(arena,
				    "it is not certain that %s has changed the role '%s' into '%s'",
				    side, node_name(guess->old), node_name(guess->new));
	if (matching_partner(matching, guess->old->parent) != guess->new->parent)
		return arena_printf(arena, "it is not certain that %s has moved '%s' to '%s'", side,
				    was, is);
	if (have_same_name(guess->old, guess->new))
		return arena_printf(arena, "it is not certain that '%s' in %s is the same link", is,
				    side);
	return arena_printf(arena, "it is not certain that %s has renamed '%s' to '%s'", side, was,
			    is);
}

static void find_doubts(struct merger *merger, bool is_ours)
{
	SCOPED(trial) trial = { .merger = merger,
				.guessing = is_ours ? &merger->to_ours : &merger->to_theirs,
				.other = is_ours ? &merger->to_theirs : &merger->to_ours };
	SCOPED(list) guesses = { 0 };

	guesses_find(trial.guessing, &merger->arena, &guesses);
	if (guesses.count)
		find_touched(&trial);
	list_each (const struct guess, guess, &guesses) {
		if (!is_contested(&trial, guess))
			continue;

		struct doubt *doubt = arena_alloc(&merger->arena, sizeof(*doubt));
		struct xml_node *rival = matching_partner(trial.other, guess->old);

		doubt->nodes = (struct triple){ guess->old, is_ours ? guess->new : rival,
						is_ours ? rival : guess->new };
		doubt->is_ours = is_ours;
		doubt->reason = explain(merger, guess, is_ours);
		list_add(&merger->doubts, doubt);
	}
}

static void take_apart(struct matching *matching, const struct xml_node *base)
{
	struct pair *pair = matching_pair_of(matching, base);

	if (!pair)
		return;
	matching_expand(matching, pair);
	xml_each_child (child, base) {
		const struct pair *inner = matching_find(matching, child);

		if (inner && !pair_stands_alone(matching, inner))
			take_apart(matching, child);
	}
	matching_forget(matching, pair);
}

void plan_doubts(struct merger *merger)
{
	find_doubts(merger, true);
	find_doubts(merger, false);
	list_each (const struct doubt, doubt, &merger->doubts) {
		take_apart(doubt->is_ours ? &merger->to_ours : &merger->to_theirs,
			   doubt->nodes.base);
		map_put_pointer(&merger->doubted, doubt->nodes.base, doubt);
		if (!doubt->is_ours)
			map_put_pointer(&merger->doubted, doubt->nodes.theirs, doubt);
	}
}

static struct doubt *doubt_around(const struct merger *merger, const struct xml_node *base)
{
	for (; base; base = base->parent) {
		struct doubt *doubt = map_get_pointer(&merger->doubted, base);

		if (doubt)
			return doubt;
		if (matching_find(&merger->to_ours, base) &&
		    matching_find(&merger->to_theirs, base))
			break;
	}
	return NULL;
}

static struct doubt *doubt_around_theirs(struct merger *merger, const struct xml_node *theirs)
{
	while (theirs && !matching_pair_of(&merger->to_theirs, theirs))
		theirs = theirs->parent;
	return doubt_around(merger, matching_partner(&merger->to_theirs, theirs));
}

static struct doubt *doubt_around_mentioned(struct merger *merger, const struct xml_node *theirs)
{
	SCOPED(references) mentions = { 0 };
	struct doubt *doubt = NULL;

	mentions_of(theirs, &mentions);
	xml_each_child (child, theirs)
		mentions_of(child, &mentions);
	for (size_t i = 0; !doubt && i < mentions.count; i++)
		doubt = doubt_around_theirs(merger, mentions.items[i].target);
	return doubt;
}

struct doubt *merger_doubt_behind(struct merger *merger, const struct step *step)
{
	const struct xml_node *theirs = step->nodes.theirs;

	if (!merger->doubts.count)
		return NULL;

	struct doubt *doubt = doubt_around(merger, step->nodes.base);

	if (!doubt && step->type == STEP_REMOVE)
		return doubt_around(merger, matching_partner(&merger->to_ours, step->concerns));
	if (!doubt)
		doubt = map_get_pointer(&merger->doubted, theirs);
	if (!doubt && (step->type == STEP_ADD || step->type == STEP_MOVE))
		doubt = doubt_around_theirs(merger, theirs->parent);
	for (unsigned slot = 0; !doubt && slot < reference_count(theirs->kind); slot++)
		doubt = doubt_around_theirs(merger, reference_target(theirs, slot));
	return doubt ? doubt : doubt_around_mentioned(merger, theirs);
}
