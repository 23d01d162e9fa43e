/*
 * The order of siblings of one kind. Two siblings change places if either side has exchanged them.
 * Where no order can do that for every two, the sides clash, and ours stays.
 */
#include <sys/param.h>

#include "amlfs/caex/edit.h"
#include "amlfs/diff/describe.h"
#include "merger.h"

enum {
	/* Where both sides have reordered, each two siblings are compared. More count as a clash.
	 */
	LONGEST_MIXED_RUN = 2000
};

/* A child that has the same parent in all versions. */
struct sibling {
	struct triple nodes;
	size_t in_base, in_ours, in_theirs, in_result; /* its places among those */
};

struct order {
	struct xml_node *parent;
	struct xml_node **children; /* all of ours, as they are to stand; NULL after the last */
	bool has_clash;
};

static int by_base(const void *a, const void *b)
{
	uint32_t first = ((const struct sibling *)a)->nodes.base->start;
	uint32_t second = ((const struct sibling *)b)->nodes.base->start;

	return (first > second) - (first < second);
}

static size_t count_ahead(const struct sibling *run, size_t count, size_t index)
{
	const struct sibling *self = &run[index];
	size_t ahead = 0;

	for (size_t i = 0; i < index; i++)
		ahead += run[i].in_ours < self->in_ours && run[i].in_theirs < self->in_theirs;
	for (size_t i = index + 1; i < count; i++)
		ahead += run[i].in_ours < self->in_ours || run[i].in_theirs < self->in_theirs;
	return ahead;
}

/* There is an order exactly if no two siblings have the same number ahead of them. */
static bool combine(struct sibling *run, size_t count)
{
	SCOPED(map) taken = { 0 };

	for (size_t i = 0; i < count && count <= LONGEST_MIXED_RUN; i++) {
		run[i].in_result = run->in_base + count_ahead(run, count, i);
		map_put_number(&taken, run[i].in_result, run);
	}
	return taken.count == count;
}

/* Whether a path could lead to another object than before, since it means the first of its name. */
static bool exchanges_namesakes(const struct sibling *run, size_t count)
{
	SCOPED(map) shifts = { 0 };

	for (size_t i = 0; i < count; i++) {
		const struct xml_node *node = run[i].nodes.ours;

		if (!caex_is_object(node->kind) || node->kind == CAEX_LINK ||
		    (node->kind == CAEX_ELEMENT && caex_id(node)))
			continue;

		const struct sibling *last = map_get(&shifts, node_name(node));

		if (last &&
		    (last->in_ours < run[i].in_ours) != (last->in_result < run[i].in_result))
			return true;
		map_put(&shifts, node_name(node), &run[i]);
	}
	return false;
}

/* A run takes up the same places in all versions. Returns false for a clash. */
static bool merge_run(struct sibling *run, size_t count)
{
	bool is_as_base = true, is_as_theirs = true, is_left_to_us = true;

	for (size_t i = 0; i < count; i++) {
		is_as_base &= run[i].in_ours == run[i].in_base;
		is_as_theirs &= run[i].in_ours == run[i].in_theirs;
		is_left_to_us &= run[i].in_theirs == run[i].in_base;
		run[i].in_result = run[i].in_theirs;
	}

	bool is_ours = is_as_theirs || is_left_to_us;

	if (!is_ours && (is_as_base || combine(run, count)) && !exchanges_namesakes(run, count))
		return true;
	for (size_t i = 0; i < count; i++)
		run[i].in_result = run[i].in_ours;
	return is_ours;
}

static bool merge_runs(struct sibling *siblings, size_t count)
{
	bool is_sound = true;

	for (size_t i = 0, start = 0, end = 0; i < count; i++) {
		end = MAX(end, MAX(siblings[i].in_ours, siblings[i].in_theirs));
		if (end == i) {
			is_sound &= merge_run(siblings + start, i + 1 - start);
			start = i + 1;
		}
	}
	return is_sound;
}

/* The children of one kind, while their order is worked out. */
struct row {
	struct sibling *siblings;
	size_t count, capacity;
	struct map by_ours;
};

static void row_release(struct row *row)
{
	free(row->siblings);
	map_release(&row->by_ours);
}

/* Returns whether theirs has them in another order than the base. */
static bool row_fill(struct row *row, struct merger *merger, struct triple parent,
		     enum caex_kind kind)
{
	bool is_reordered = false;
	size_t place = 0;

	caex_each (child, parent.theirs, kind) {
		struct triple nodes = { matching_partner(&merger->to_theirs, child),
					merger_host(merger, child), child };

		if (!nodes.base || !nodes.ours || nodes.base->parent != parent.base ||
		    nodes.ours->parent != parent.ours || nodes.ours->kind != kind)
			continue;
		row->siblings =
			xgrow(row->siblings, row->count, &row->capacity, sizeof(*row->siblings));
		row->siblings[row->count] = (struct sibling){ nodes, .in_theirs = row->count };
		is_reordered |= row->count &&
				row->siblings[row->count - 1].nodes.base->start > nodes.base->start;
		row->count++;
	}
	if (!is_reordered)
		return false;
	qsort(row->siblings, row->count, sizeof(*row->siblings), by_base);
	for (size_t i = 0; i < row->count; i++) {
		row->siblings[i].in_base = i;
		map_put_pointer(&row->by_ours, row->siblings[i].nodes.ours, &row->siblings[i]);
	}
	caex_each (child, parent.ours, kind) {
		struct sibling *sibling = map_get_pointer(&row->by_ours, child);

		if (sibling)
			sibling->in_ours = place++;
	}
	return true;
}

static struct xml_node *next_of_kind(const struct xml_node *node)
{
	struct xml_node *next = node->next;

	while (next && next->kind != node->kind)
		next = next->next;
	return next;
}

/* What only we have here follows the sibling that it follows now, unless it is at an end. */
static void row_list(const struct row *row, struct list *out)
{
	const struct sibling **sorted = xcalloc(row->count, sizeof(void *));

	for (size_t i = 0; i < row->count; i++)
		sorted[row->siblings[i].in_result] = &row->siblings[i];
	for (size_t i = 0; i < row->count; i++) {
		const struct xml_node *node = sorted[i]->nodes.ours;

		do {
			list_add(out, node);
			node = next_of_kind(node);
		} while (sorted[i]->in_ours + 1 < row->count &&
			 !map_get_pointer(&row->by_ours, node));
	}
	free((void *)sorted);
}

static void row_enter(const struct row *row, struct order *order, enum caex_kind kind)
{
	SCOPED(list) listed = { 0 };
	size_t done = 0;

	row_list(row, &listed);
	for (struct xml_node **child = order->children; *child && done < listed.count; child++)
		if ((*child)->kind == kind && (done || map_get_pointer(&row->by_ours, *child)))
			*child = listed.items[done++];
}

static struct order *add_order(struct merger *merger, struct xml_node *parent)
{
	struct order *order = arena_alloc(&merger->arena, sizeof(*order));
	size_t count = 0;

	xml_each_child (child, parent)
		count++;
	order->parent = parent;
	order->children = arena_alloc(&merger->arena, (count + 1) * sizeof(void *));
	count = 0;
	xml_each_child (child, parent)
		order->children[count++] = child;
	list_add(&merger->orders, order);
	return order;
}

void plan_order(struct merger *merger, struct triple nodes)
{
	bool is_done[UINT8_MAX + 1] = { 0 };
	struct order *order = NULL;

	xml_each_child (child, nodes.theirs) {
		SCOPED(row) row = { 0 };
		bool is_first = !is_done[child->kind];

		is_done[child->kind] = true;
		if (!is_first || !row_fill(&row, merger, nodes, child->kind))
			continue;
		if (!order)
			order = add_order(merger, nodes.ours);
		order->has_clash |= !merge_runs(row.siblings, row.count);
		row_enter(&row, order, child->kind);
	}
}

void apply_orders(struct merger *merger)
{
	list_each (const struct order, order, &merger->orders) {
		struct xml_node *next = order->parent->first;

		for (struct xml_node **child = order->children; *child; child++) {
			if (*child == next)
				next = next->next;
			else
				xml_place(edit_log(order->parent), *child, order->parent, next);
		}
	}
}

void orders_note(struct merger *merger)
{
	struct arena *arena = &merger->merge->arena;

	list_each (const struct order, order, &merger->orders)
		if (order->has_clash && xml_document(order->parent))
			list_add(
				&merger->merge->notes,
				arena_printf(
					arena,
					"the new order of siblings in %s is not carried over: in '%s'",
					merger_side_name(merger, false),
					describe_path(arena, merger->ours, order->parent)));
}
