/* A growing array of pointers that it does not own. A zeroed list is empty. */
#ifndef AMLFS_BASE_LIST_H
#define AMLFS_BASE_LIST_H

#include "amlfs/base/alloc.h"

struct list {
	void **items;
	size_t count, capacity;
};

/*
 * `list_each (struct entry, entry, &list) ...` visits the items in order, those
 * added on the way included. `break` and `continue` work as in any loop.
 */
#define list_each(type, item, list)                                                                \
	for (size_t item##_at = 0, item##_in = 0; !item##_in && item##_at < (list)->count;         \
	     item##_at++)                                                                          \
		for (type *item = (item##_in = 1, (list)->items[item##_at]); item##_in;            \
		     item##_in = 0)

void list_add(struct list *list, const void *item);
bool list_has(const struct list *list, const void *item);
/* Remove the last occurrence of `item`, keeping the order. False if it was not there. */
bool list_remove(struct list *list, const void *item);
void list_remove_at(struct list *list, size_t index);
/* Sort with a function that is given two items, keeping the order of equal ones. */
void list_sort(struct list *list, int (*compare)(const void *a, const void *b));
void list_release(struct list *list);
/* free() each item, then release the list. */
void list_free_items(struct list *list);

#endif
