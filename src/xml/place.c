/*
 * A long walk along a list of children leaves landmarks: nodes whose place is remembered, and
 * kept right by every later change to the list. The next walk ends at the nearest one.
 */
#include "amlfs/xml/place.h"

#include "source.h"

enum {
	LANDMARK_SPACING = 128
};

struct landmark {
	struct xml_node *node;
	long place;
};

/* Of one parent, in no order. */
struct landmarks {
	struct landmark *items;
	size_t count, capacity;
};

static struct map *table_of(const struct xml_node *parent)
{
	return &parent->name->source->doc->landmarks;
}

static struct landmarks *landmarks_of(const struct xml_node *parent)
{
	return map_get_pointer(table_of(parent), parent);
}

static struct landmark *landmark_at(const struct xml_node *node)
{
	struct landmark *landmark = landmarks_of(node->parent)->items;

	while (landmark->node != node)
		landmark++;
	return landmark;
}

static void add_landmark(struct xml_node *node, long place)
{
	struct landmarks *all = landmarks_of(node->parent);

	if (!all) {
		all = xcalloc(1, sizeof(*all));
		map_put_pointer(table_of(node->parent), node->parent, all);
	}
	all->items = xgrow(all->items, all->count, &all->capacity, sizeof(*all->items));
	all->items[all->count++] = (struct landmark){ node, place };
	node->flags |= XML_LANDMARK;
}

/* The node `steps` after `from`, or NULL. There must be no landmark on the way. */
static struct xml_node *walk_and_mark(struct landmark from, long steps)
{
	struct xml_node *node = from.node;

	for (long step = 0; node && step < steps; step++, node = node->next)
		if (step && step % LANDMARK_SPACING == 0)
			add_landmark(node, from.place + step);
	return node;
}

static long place_from_front(struct xml_node *node)
{
	long steps = 0;

	for (; !(node->flags & XML_LANDMARK) && node != node->parent->first; node = node->prev)
		steps++;

	long place = node->flags & XML_LANDMARK ? landmark_at(node)->place : 0;

	if (steps > LANDMARK_SPACING)
		walk_and_mark((struct landmark){ node, place }, steps);
	return place + steps;
}

long xml_place_of(struct xml_node *node)
{
	const struct xml_node *ahead = node, *behind = node;

	for (long steps = 0; steps < LANDMARK_SPACING; steps++) {
		if (!(ahead = xml_previous(ahead)))
			return steps;
		if (!(behind = behind->next))
			return -steps - 1;
	}
	return place_from_front(node);
}

static struct xml_node *child_from_back(const struct xml_node *parent, long place)
{
	struct xml_node *node = xml_last(parent);

	for (; node && place < -1; place++)
		node = xml_previous(node);
	return node;
}

struct xml_node *xml_child_at(struct xml_node *parent, long place)
{
	if (place < 0)
		return child_from_back(parent, place);

	const struct landmarks *all = landmarks_of(parent);
	struct landmark nearest = { parent->first, 0 };

	for (size_t i = 0; all && i < all->count; i++)
		if (all->items[i].place <= place && all->items[i].place > nearest.place)
			nearest = all->items[i];
	return walk_and_mark(nearest, place - nearest.place);
}

static void shift_landmarks(struct landmarks *all, long from, long by)
{
	for (size_t i = 0; i < all->count; i++)
		if (all->items[i].place >= from)
			all->items[i].place += by;
}

void landmarks_note_arrival(struct xml_node *node)
{
	struct landmarks *all = node->next ? landmarks_of(node->parent) : NULL;

	if (all)
		shift_landmarks(all, place_from_front(node), 1);
}

void landmarks_note_departure(struct xml_node *node)
{
	struct landmarks *all = landmarks_of(node->parent);

	if (all && node->next)
		shift_landmarks(all, place_from_front(node) + 1, -1);
	if (all && node->flags & XML_LANDMARK) {
		struct landmark *landmark = landmark_at(node);

		*landmark = all->items[--all->count];
		node->flags &= ~XML_LANDMARK;
	}
}

void landmarks_release(struct xml_doc *doc)
{
	map_each (slot, &doc->landmarks) {
		struct landmarks *all = slot->value;

		free(all->items);
		free(all);
	}
	map_release(&doc->landmarks);
}
