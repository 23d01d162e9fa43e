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

/* Zeroed to begin with. */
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
/* `node` has come from the document `origin`: let a refURI in it lead to the same file as there. */
void file_reference_carry(struct xml_node *node, const struct document *origin);

#endif
