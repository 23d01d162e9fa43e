/* Private to the layer: the parts of an import. */
#ifndef AMLFS_CLASSES_IMPORTING_H
#define AMLFS_CLASSES_IMPORTING_H

#include "amlfs/caex/reference.h"
#include "amlfs/edit/editor.h"

/* counterpart.c: finding in one project what has the same path in another. */

/* As xml_walk() in a class or library, but past the classes in it. */
struct xml_node *own_walk(const struct xml_node *node, const struct xml_node *top);
/* The nearest class at or above `node`, or NULL. */
struct xml_node *class_around(const struct xml_node *node);
struct xml_node *library_around(const struct xml_node *node);
/* Whether SLOT_CLASS of this node names a class or a master. */
bool names_class(const struct xml_node *node);
/* To be freed. */
NEVER_NULL char *class_path_of(const struct xml_node *class);
/* The library or class with the path of `like`, in any document of `project`; or NULL. */
struct xml_node *counterpart_in(struct project *project, const struct xml_node *like);

/* selection.c: which classes an import brings. Starts zeroed. */

struct selection {
	struct list classes; /* and their libraries; each comes after the one that it is in */
	struct map has;
	size_t followed; /* how many have had their needs added */
};

/* Add the classes and libraries of these names, or with none all, and what they need. */
int selection_add_named(struct selection *selection, struct tree *source, const struct list *names,
			struct diag *why);
/* Add what `project` already refers to in the libraries that it is about to get. */
void selection_add_awaited(struct selection *selection, struct project *source,
			   struct project *project);
void selection_release(struct selection *selection);

/* facts.c: what a class says, apart from its IDs, its order and how its references are spelled. */

/* The path of a node in a library, with the kinds of its steps. To be freed. */
NEVER_NULL char *member_key(const struct xml_node *node);
/* Whether they differ. If so, append a line, to be freed, for each fact that only one has. */
bool classes_differ(const struct xml_node *ours, const struct xml_node *theirs, struct list *lines);

/* attachments.c: the files that imported classes refer to. */

/* Set `editor` and `source`. */
struct attachments {
	struct editor *editor;
	struct tree *source;
	struct map paths; /* in the project, by the source's part */
	struct arena arena;
};

/* If `original` refers to a file, bring that, and let `copy` refer to it. */
int attachments_bring(struct attachments *attachments, struct xml_node *original,
		      struct xml_node *copy, struct list *notes, struct diag *why);
void attachments_release(struct attachments *attachments);

#endif
