/*
 * Copying objects, as logged changes. The copies get fresh IDs. A reference in one of them leads to
 * the copy of its target if that has one, and else to the same target as before.
 */
#ifndef AMLFS_CAEX_COPY_H
#define AMLFS_CAEX_COPY_H

#include "amlfs/caex/reference.h"

/* Starts zeroed. Add each object, and then finish. */
struct copying {
	struct map copies;	/* of each CAEX node, by its original */
	struct references held; /* by the originals */
};

/* Copy `original`, with all that is in it, to the end of `parent`. A NULL `name` keeps its own. */
NEVER_NULL struct xml_node *copying_add(struct copying *copying, const struct xml_node *original,
					struct xml_node *parent, const char *name);
/* Make the references in the copies lead where they should. */
int copying_finish(struct copying *copying, struct diag *why);
/* The copy of `node`, or `node` itself if it has none. */
struct xml_node *copying_result(const struct copying *copying, struct xml_node *node);
/*
 * After copying_finish(), give the assemblies of a Module Type Package in `tops`, which are copies,
 * fresh RefIDs. Whatever in them shares or names the old one gets the new one too.
 */
void copying_renew_ref_ids(const struct copying *copying, const struct list *tops);
void copying_release(struct copying *copying);

/* Give a fresh ID to `node`, if it is an object that has one or should have one. */
void copy_renew_id(struct xml_node *node);

#endif
