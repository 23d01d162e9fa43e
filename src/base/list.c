#include "amlfs/base/list.h"

#include <string.h>

void list_add(struct list *list, const void *item)
{
	list->items = xgrow(list->items, list->count, &list->capacity, sizeof(void *));
	list->items[list->count++] = (void *)item;
}

bool list_has(const struct list *list, const void *item)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->items[i] == item)
			return true;
	return false;
}

void list_remove_at(struct list *list, size_t index)
{
	list->count--;
	memmove(list->items + index, list->items + index + 1,
		(list->count - index) * sizeof(void *));
}

bool list_remove(struct list *list, const void *item)
{
	for (size_t i = list->count; i-- > 0;) {
		if (list->items[i] == item) {
			list_remove_at(list, i);
			return true;
		}
	}
	return false;
}

static void merge_sort(void **items, size_t count, void **spare,
		       int (*compare)(const void *a, const void *b))
{
	size_t half = count / 2;

	if (count < 2)
		return;
	merge_sort(items, half, spare, compare);
	merge_sort(items + half, count - half, spare, compare);
	memcpy(spare, items, half * sizeof(void *));
	for (size_t left = 0, right = half, out = 0; left < half; out++) {
		bool take_right = right < count && compare(items[right], spare[left]) < 0;

		items[out] = take_right ? items[right++] : spare[left++];
	}
}

void list_sort(struct list *list, int (*compare)(const void *a, const void *b))
{
	void **spare = xmalloc(list->count / 2 * sizeof(void *));

	merge_sort(list->items, list->count, spare, compare);
	free(spare);
}

void list_release(struct list *list)
{
	free(list->items);
	*list = (struct list){ 0 };
}

void list_free_items(struct list *list)
{
	for (size_t i = 0; i < list->count; i++)
		free(list->items[i]);
	list_release(list);
}
