/*
 * What refers to a file: the Path of an ExternalReference, a refURI in an interface, and the
 * location of an automation object's type.
 */
#ifndef AMLFS_CAEX_FILE_REFERENCE_H
#define AMLFS_CAEX_FILE_REFERENCE_H

#include "amlfs/caex/project.h"

struct file_reference {
	struct xml_node *node; /* for a refURI, its Attribute */
	struct document *from;
	const char *text;
	struct part *target; /* when it was found; NULL if it led nowhere */
};

/* Starts zeroed. */
struct file_references {
	struct list all; /* struct file_reference, in document order */
	struct arena arena;
};

/* The one that `node` holds; zeroed if it holds none, or an empty one. */
struct file_reference file_reference_at(struct xml_node *node);
/* Append those of a CAEX or logic document that are not empty. */
void file_references_find(struct file_references *found, struct document *document);
void file_references_release(struct file_references *found);

/* Make it lead from a document at the path `from` to the path `to`. Its fragment stays. */
void file_reference_point(const struct file_reference *reference, const char *from, const char *to);
/*
 * For parts that move: `new_paths` maps each of them (by pointer) to its new path. The references
 * must have been found before the move. The first function returns the path that a reference must
 * be changed to reach (or that of the container which it goes on into), or NULL if it can stay as
 * it is. The second changes all that need it.
 */
const char *file_reference_new_target(const struct file_reference *reference,
				      const struct map *new_paths);
void file_references_follow(const struct file_references *references, const struct map *new_paths);
/* `node` has come from the document `origin`: let a refURI in it lead to the same file as there. */
void file_reference_carry(struct xml_node *node, const struct document *origin);

#endif
