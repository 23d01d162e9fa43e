#include "levels.h"

struct vertex {
	struct list neighbours;
	struct vertex *previous; /* on the way from where the last search began */
	size_t level;
	unsigned search;
};

static struct vertex *vertex_of(struct levels *levels, const void *key)
{
	struct vertex *vertex = map_get_pointer(&levels->by_key, key);

	if (!vertex) {
		vertex = arena_alloc(&levels->arena, sizeof(*vertex));
		map_put_pointer(&levels->by_key, key, vertex);
		list_add(&levels->vertices, vertex);
	}
	return vertex;
}

void levels_join(struct levels *levels, const void *a, const void *b)
{
	struct vertex *first = vertex_of(levels, a), *second = vertex_of(levels, b);

	list_add(&first->neighbours, second);
	list_add(&second->neighbours, first);
}

/* Count the levels from `start`, breadth first. Returns the farthest vertex. */
static struct vertex *search_from(struct vertex *start)
{
	SCOPED(list) queue = { 0 };

	start->search++;
	start->level = 1;
	list_add(&queue, start);
	for (size_t i = 0; i < queue.count; i++) {
		struct vertex *vertex = queue.items[i];

		list_each (struct vertex, next, &vertex->neighbours) {
			if (next->search == start->search)
				continue;
			next->search = start->search;
			next->level = vertex->level + 1;
			next->previous = vertex;
			list_add(&queue, next);
		}
	}
	return queue.items[queue.count - 1];
}

/* The middle is halfway along the longest way, which two searches find in a tree. */
void levels_measure(struct levels *levels)
{
	list_each (struct vertex, vertex, &levels->vertices) {
		if (vertex->level)
			continue;

		struct vertex *middle = search_from(search_from(vertex));

		for (size_t steps = middle->level / 2; steps > 0; steps--)
			middle = middle->previous;
		search_from(middle);
	}
}

size_t levels_of(const struct levels *levels, const void *key)
{
	const struct vertex *vertex = map_get_pointer(&levels->by_key, key);

	return vertex ? vertex->level : 0;
}

void levels_release(struct levels *levels)
{
	list_each (struct vertex, vertex, &levels->vertices)
		list_release(&vertex->neighbours);
	list_release(&levels->vertices);
	map_release(&levels->by_key);
	arena_release(&levels->arena);
}
