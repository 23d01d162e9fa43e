/*
 * Bringing instances up to date with their classes: see amlfs-instantiate(1). The changes are
 * logged and unchecked, so the caller has them checked, and rolls them back after a failure.
 */
#ifndef AMLFS_CLASSES_UPDATE_H
#define AMLFS_CLASSES_UPDATE_H

#include "amlfs/edit/editor.h"

struct update_options {
	/*
	 * Either of these makes the update three-way: the project as it was before its classes
	 * changed, such as that of a tree_open_copy(); or what update_describe_classes() made of
	 * it.
	 */
	struct project *before;
	const struct rope_piece *described;
	bool prune;		 /* remove what the class does not have */
	bool keeps_class;	 /* do not go on to the class that NewVersion names */
	struct list *unresolved; /* if given, gets the elements whose class is not at hand */
};

/*
 * Update the instances at or below each node in `tops`. Below the root of a document, only the
 * instance hierarchies count. A three-way update leaves the instances of unchanged classes alone.
 */
int update_instances(struct editor *editor, const struct list *tops,
		     const struct update_options *options, struct diag *why);
/* The same in every document of the project that can be written. */
int update_all_instances(struct editor *editor, const struct update_options *options,
			 struct diag *why);

/* Append all that a three-way update must know of the project's system unit classes. */
void update_describe_classes(struct buffer *out, struct project *project);

#endif
