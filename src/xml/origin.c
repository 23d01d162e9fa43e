/* How the children that a node has now relate to those that it was read with. */
#include "source.h"

const struct xml_origin *source_origin(const struct xml_node *node)
{
	return node->origin ? node->name->source->origins.items[node->origin - 1] : NULL;
}

size_t origin_index(const struct xml_origin *origin, const struct xml_node *child)
{
	size_t low = 0, high = origin->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (origin->children[middle] == child)
			return middle;
		if (origin->children[middle]->start < child->start)
			low = middle + 1;
		else
			high = middle;
	}
	return origin->count;
}

struct span origin_gap(const struct xml_node *node, size_t index)
{
	const struct xml_origin *origin = source_origin(node);
	struct span gap =
		index == 0 || index == origin->count ? source_content(node) : (struct span){ 0 };

	if (index > 0)
		gap.from = source_element(origin->children[index - 1]).to;
	if (index < origin->count)
		gap.to = source_element(origin->children[index]).from;
	return gap;
}

/* How many of the rising `positions[ends[...]]` are below `position`. */
static size_t count_below(const size_t *positions, const size_t *ends, size_t count,
			  size_t position)
{
	size_t low = 0;

	while (low < count) {
		size_t middle = low + (count - low) / 2;

		if (positions[ends[middle]] < position)
			low = middle + 1;
		else
			count = middle;
	}
	return low;
}

/* Turn all but a longest rising subsequence into NEWCOMER. */
static void keep_longest_rise(size_t *positions, size_t count)
{
	size_t *ends = xcalloc(count, sizeof(*ends)); /* where the best rise of each length ends */
	size_t *lengths = xcalloc(count, sizeof(*lengths));
	size_t longest = 0;

	for (size_t i = 0; i < count; i++) {
		if (positions[i] == NEWCOMER)
			continue;
		lengths[i] = count_below(positions, ends, longest, positions[i]) + 1;
		ends[lengths[i] - 1] = i;
		longest += lengths[i] > longest;
	}
	for (size_t i = count; i-- > 0;) {
		if (longest && lengths[i] == longest)
			longest--;
		else
			positions[i] = NEWCOMER;
	}
	free(lengths);
	free(ends);
}

size_t *origin_positions(const struct xml_node *node)
{
	const struct xml_origin *origin = source_origin(node);
	size_t *positions = NULL, count = 0, capacity = 0;

	xml_each_child (child, node) {
		size_t index = origin ? origin_index(origin, child) : 0;

		positions = xgrow(positions, count, &capacity, sizeof(*positions));
		positions[count++] = origin && index < origin->count ? index : NEWCOMER;
	}
	keep_longest_rise(positions, count);
	return positions;
}
