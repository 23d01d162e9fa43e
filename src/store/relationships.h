/* Which parts of a container are its documents: by OPC's relationships, or else by their looks. */
#ifndef AMLFS_STORE_RELATIONSHIPS_H
#define AMLFS_STORE_RELATIONSHIPS_H

#include "amlfs/xml/document.h"
#include "part_index.h"

#define AML_RELATIONSHIP "http://schemas.automationml.org/container/relationship/"

/* Read the content types or a .rels file. On failure `*doc` is NULL. */
int bookkeeping_parse(struct archive *archive, const struct part *part, struct xml_doc **doc,
		      struct diag *why);
/* Whether these are the relationships of the package itself, and not those of a part. */
bool describes_package(const struct part *rels);
/* The part that an element of `rels` leads to, or NULL. */
const struct part *relationship_target(const struct part_index *index, const struct part *rels,
				       const struct xml_node *relationship);

/*
 * Fill `entry_points` as store_entry_points() describes, and say whether the package
 * is signed. Fails if there is none. Messages do not name the archive.
 */
int relationships_read(const struct part_index *index, struct archive *archive,
		       struct list *entry_points, bool *is_signed, struct diag *why);

#endif
