/* Finding the objects that pass a set of filters. amlfs-find(1) says what each one means. */
#ifndef AMLFS_REPORT_QUERY_H
#define AMLFS_REPORT_QUERY_H

#include "amlfs/tree/tree.h"

enum filter {
	FILTER_NAME,
	FILTER_KIND,
	FILTER_ROLE,
	FILTER_CLASS,
	FILTER_WHERE,
	FILTER_LACKS,
	FILTER_UNLINKED,
	FILTER_GREP,
	FILTER_COUNT
};

/* The arguments of each filter, as a user gives them. It owns only the lists. */
struct query {
	struct list arguments[FILTER_COUNT];
	bool is_effective; /* as in struct column */
};

/* Append the entries at and below `start` that pass, in document order. */
int query_run(const struct query *query, struct tree *tree, struct entry *start, struct list *found,
	      struct diag *why);
void query_release(struct query *query);

#endif
