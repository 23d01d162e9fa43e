/*
 * Private to the layer. An outline is a fresh instance of a class in a form that can be compared
 * with any other instance. Its members have the IDs that they have in the class, and its references
 * are in plain form: the same text for the same meaning, whatever the IDs and aliases are.
 */
#ifndef AMLFS_CLASSES_OUTLINE_H
#define AMLFS_CLASSES_OUTLINE_H

#include "amlfs/base/arena.h"
#include "amlfs/base/rope.h"
#include "amlfs/caex/reference.h"

/* Starts zeroed. Its nodes are detached, and belong to the document that it was made for. */
struct outline {
	struct xml_node *top;
	struct map spelled; /* for each node, the same as a fresh instance spells it */
	struct map
		references; /* for each node, a list; a target in the instance is a node of `top` */
	struct arena arena;
};

/* The project's log is left as it was. */
int outline_make(struct outline *outline, struct xml_node *class, const struct document *document,
		 struct diag *why);
void outline_release(struct outline *outline);

/* How to read references. A zeroed one is for an outline, which is plain already. */
struct reading {
	const struct xml_node *instance;
	const struct map *names; /* that stand in for those of renamed members; may be NULL */
};

/* The plain form of an XML attribute, to be freed; NULL if it is absent. */
char *plain_attr(struct reading reading, const struct xml_node *node, const char *name);
/* The plain form of a Value that holds IDs, to be freed; NULL for any other attribute. */
char *plain_id_value(struct reading reading, const struct xml_node *attribute);

/* The outlines of the classes of an earlier version of the project. Starts zeroed. */
struct former_classes {
	struct xml_doc *xml;
	struct map by_place, by_path;
};

void former_classes_take(struct former_classes *former, struct project *project);
int former_classes_read(struct former_classes *former, const struct rope_piece *bytes,
			struct diag *why);
/* The top of the outline that `class` had, or NULL. */
const struct xml_node *former_classes_find(const struct former_classes *former,
					   const struct xml_node *class);
void former_classes_release(struct former_classes *former);

#endif
