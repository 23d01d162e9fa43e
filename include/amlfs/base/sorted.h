/* Lists that are kept in the order of a function such as list_sort() takes. */
#ifndef AMLFS_BASE_SORTED_H
#define AMLFS_BASE_SORTED_H

#include "amlfs/base/list.h"

/* The index of the first item that does not come before `item`. */
size_t sorted_place(const struct list *list, const void *item,
		    int (*compare)(const void *a, const void *b));
void sorted_add(struct list *list, void *item, int (*compare)(const void *a, const void *b));

#endif
