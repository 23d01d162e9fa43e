/*
 * Deciding which steps to withhold. Where a fault does not say which step is to blame, those near
 * it are all withheld, and then as many as possible are let in again.
 */
#include <sys/param.h>

#include "amlfs/base/limits.h"
#include "amlfs/base/list_map.h"
#include "amlfs/caex/inherit.h"
#include "merger.h"

/* Each trial checks the whole project, so a large one gets fewer. */
enum {
	FEWEST_TRIALS = 8,
	MOST_TRIALS = 400
};
static const size_t TRIAL_BYTES = 256 * MEBIBYTE;

struct blaming {
	struct merger *merger;
	struct map steps_at; /* a list of the steps that change an object, or that move or add it */
	bool has_guessed;
};

static void blaming_release(struct blaming *blaming)
{
	list_map_release(&blaming->steps_at);
}

static void file_step(struct blaming *blaming, const struct xml_node *node, struct step *step)
{
	list_map_add(&blaming->steps_at, (uintptr_t)caex_object_of(node), step);
}

/* This must see our project as it was read. */
static void file_steps(struct blaming *blaming)
{
	list_each (struct step, step, &blaming->merger->steps) {
		if (step->is_final)
			continue;
		if (step->type == STEP_ADD)
			file_step(blaming,
				  caex_is_object(step->copy->kind) ? step->copy : step->parent,
				  step);
		else
			file_step(blaming, step->nodes.ours, step);
	}
}

static void withhold(struct step *step, const struct fault *fault)
{
	if (step->conflict)
		return;
	step->conflict = fault->reason;
	step->concerns = fault->node;
}

/* Returns how many steps have been withheld for this fault or an earlier one of the same trial. */
static size_t withhold_at(struct blaming *blaming, const struct xml_node *object,
			  const struct fault *fault, struct map *withheld)
{
	const struct list *steps = map_get_pointer(&blaming->steps_at, object);
	size_t count = 0;

	for (size_t i = 0; steps && i < steps->count; i++) {
		struct step *step = steps->items[i];

		if (!step->conflict)
			map_add_pointer(withheld, step);
		count += map_get_pointer(withheld, step) != NULL;
		withhold(step, fault);
	}
	return count;
}

static void add_interface_basis(const struct xml_node *interface, struct list *basis)
{
	SCOPED(list) chain = { 0 };

	inherit_chain(interface, &chain);
	list_each (const struct xml_node, holder, &chain)
		xml_each_below (node, holder)
			list_add(basis, node);
}

/* The objects that the rules look at when they judge `object`. */
static void add_basis(const struct xml_node *object, struct list *basis)
{
	SCOPED(references) links = { 0 };

	inherit_chain(object, basis);
	if (object->kind == CAEX_ATTRIBUTE) {
		inherit_definitions(object, basis);
		add_basis(caex_object_of(object->parent), basis);
	}
	for (unsigned slot = SLOT_A; object->kind == CAEX_LINK && slot <= SLOT_B; slot++)
		add_interface_basis(reference_target(object, slot), basis);
	if (object->kind == CAEX_INTERFACE)
		links_of(object, &links);
	for (size_t i = 0; i < links.count; i++)
		list_add(basis, links.items[i].node);
}

static void blame(struct blaming *blaming, const struct fault *fault, struct map *withheld)
{
	struct merger *merger = blaming->merger;
	const struct xml_node *object = caex_object_of(fault->node);
	SCOPED(list) basis = { 0 };
	size_t count = 0;

	if (fault->step || merger_is_copy(merger, fault->node)) {
		withhold(fault->step ? fault->step : merger_adding_step(merger, fault->node),
			 fault);
		return;
	}
	blaming->has_guessed = true;
	if (withhold_at(blaming, object, fault, withheld))
		return;
	add_basis(object, &basis);
	list_each (const struct xml_node, node, &basis)
		count += withhold_at(blaming, node, fault, withheld);
	for (size_t i = 0; !count && i < merger->steps.count; i++)
		withhold(merger->steps.items[i], fault);
}

static bool try_steps(struct merger *merger)
{
	merger_apply(merger);
	merger_judge(merger);
	return !merger->faults.count;
}

static size_t count_withheld(const struct merger *merger)
{
	size_t count = 0;

	list_each (const struct step, step, &merger->steps)
		count += step->conflict != NULL;
	return count;
}

/* Let in all of `steps` if that causes no fault, else as much of each half. */
static void readmit(struct merger *merger, struct step **steps, size_t count, size_t *trials)
{
	if (!count || !*trials)
		return;

	const char **reasons = xcalloc(count, sizeof(*reasons));

	for (size_t i = 0; i < count; i++) {
		reasons[i] = steps[i]->conflict;
		steps[i]->conflict = NULL;
	}
	--*trials;

	bool is_sound = try_steps(merger);

	for (size_t i = 0; !is_sound && i < count; i++)
		steps[i]->conflict = reasons[i];
	free(reasons);
	if (!is_sound && count == 1) {
		steps[0]->conflict = NULL;
		withhold(steps[0], merger->faults.items[0]);
	} else if (!is_sound) {
		readmit(merger, steps, count / 2, trials);
		readmit(merger, steps + count / 2, count - count / 2, trials);
	}
}

static void readmit_innocent(struct merger *merger)
{
	size_t size = 1, before;

	list_each (const struct document, document, &merger->ours->project->documents)
		size += document->part->size;

	size_t trials = MIN(MAX(TRIAL_BYTES / size, FEWEST_TRIALS), MOST_TRIALS);

	/* A step may have needed one that was let in after it. */
	do {
		SCOPED(list) suspects = { 0 };

		before = count_withheld(merger);
		list_each (const struct step, step, &merger->steps)
			if (step->conflict && !step->is_final)
				list_add(&suspects, step);
		readmit(merger, (struct step **)suspects.items, suspects.count, &trials);
	} while (count_withheld(merger) < before);
	merger_apply(merger);
}

void merger_settle(struct merger *merger)
{
	SCOPED(blaming) blaming = { .merger = merger };

	file_steps(&blaming);
	while (!try_steps(merger)) {
		size_t before = count_withheld(merger);
		SCOPED(map) withheld = { 0 };

		list_each (const struct fault, fault, &merger->faults)
			blame(&blaming, fault, &withheld);
		if (count_withheld(merger) == before) {
			merger->err =
				diag_fail(merger->why, EINVAL, "cannot merge: %s",
					  ((const struct fault *)merger->faults.items[0])->reason);
			return;
		}
	}
	if (blaming.has_guessed)
		readmit_innocent(merger);
}
