#include "amlfs/base/sorted.h"

#include <string.h>

size_t sorted_place(const struct list *list, const void *item,
		    int (*compare)(const void *a, const void *b))
{
	size_t low = 0, high = list->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (compare(list->items[middle], item) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

void sorted_add(struct list *list, void *item, int (*compare)(const void *a, const void *b))
{
	size_t place = sorted_place(list, item, compare);

	list_add(list, item);
	memmove(list->items + place + 1, list->items + place,
		(list->count - 1 - place) * sizeof(*list->items));
	list->items[place] = item;
}
