#include "amlfs/base/list_map.h"

void list_map_add(struct map *lists, uint64_t key, const void *item)
{
	struct list *list = map_get_number(lists, key);

	if (!list) {
		list = xcalloc(1, sizeof(*list));
		map_put_number(lists, key, list);
	}
	list_add(list, item);
}

static void list_free(struct list *list)
{
	list_release(list);
	free(list);
}

void list_map_remove(struct map *lists, uint64_t key, const void *item)
{
	struct list *list = map_get_number(lists, key);

	if (!list || !list_remove(list, item) || list->count)
		return;
	map_remove_number(lists, key);
	list_free(list);
}

void list_map_release(struct map *lists)
{
	map_each (slot, lists)
		list_free(slot->value);
	map_release(lists);
}
