/* Copying an object together with what ties it to the rest of the project. */
#ifndef AMLFS_EDIT_COPY_H
#define AMLFS_EDIT_COPY_H

#include "amlfs/edit/editor.h"

/* Set the first three members. With the others zeroed, it gives what `cp -r` gives. */
struct copy_plan {
	const struct xml_node *original;
	struct entry *directory;
	const struct name *name;
	/* Join the copy to what the original shares with others, such as a subnet. */
	bool links;
	/* Copy what belongs to it elsewhere, each beside its original, and renew RefIDs. */
	bool follow;
	/* "OLD=NEW", for names and values. At each place in a text, the first that fits counts. */
	struct list replacements;
	long long address_offset; /* in bytes */
};

/* A checked edit, as those in edits.h. */
int editor_copy_as_planned(struct editor *editor, const struct copy_plan *plan,
			   struct xml_node **made, struct diag *why);

#endif
