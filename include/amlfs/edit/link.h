/*
 * Adding links that look like those around them. The changes are logged and not checked: the caller
 * has the edit judged (editor.h), and makes sure that link_holder() may be written.
 */
#ifndef AMLFS_EDIT_LINK_H
#define AMLFS_EDIT_LINK_H

#include "amlfs/base/arena.h"
#include "amlfs/caex/project.h"

/*
 * What link_add() has learnt of the links that exist, so that it reads each only once. It serves
 * one edit: `SCOPED(linker) linker = { 0 };`
 */
struct linker {
	struct arena arena;
	struct map holders;  /* by node: the names and numbers in use there */
	struct map examples; /* by the sorts of its ends: a link anywhere in the plant */
	struct map roles;    /* by element: the name of its first role */
	bool has_read_plant;
};

struct new_link {
	struct xml_node *a, *b;	     /* attached interfaces, in any order */
	const struct xml_node *like; /* the link to imitate; NULL for one between similar ends */
	const char *name;	     /* NULL for a name in the style of that link */
};

/*
 * Add a link to link_holder(), even if the two are linked already. `made` may be NULL.
 * Its name is free there, or else the given name is refused with EEXIST.
 */
int link_add(struct linker *linker, const struct new_link *wanted, struct xml_node **made,
	     struct diag *why);
void linker_release(struct linker *linker);

/*
 * The lowest element or class that contains both interfaces. If the plant has none, as between two
 * hierarchies, it is the topmost element above `a`. NULL if no link can join them.
 */
struct xml_node *link_holder(const struct xml_node *a, const struct xml_node *b);
/* A link between the two, or NULL. It reads all links of `a`, so give a subnet as `b`. */
struct xml_node *link_between(const struct xml_node *a, const struct xml_node *b);

#endif
