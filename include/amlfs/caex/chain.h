/*
 * Chains of links, mirrors and IDREF values, followed in either direction.
 *
 * An object with its own interfaces and attributes is one place. The two ends of a chain include
 * all that is nested in them. On the way, a step between an element and its parent is taken only
 * inside a device of a network (network.h), whose ports and modules are elements of their own.
 * Anywhere else it would join all things that share a hierarchy.
 */
#ifndef AMLFS_CAEX_CHAIN_H
#define AMLFS_CAEX_CHAIN_H

#include "amlfs/base/arena.h"
#include "amlfs/caex/project.h"

enum step_kind {
	STEP_LINK,
	STEP_TO_MASTER,
	STEP_TO_MIRROR,
	STEP_TO_TARGET, /* of an IDREF value */
	STEP_TO_IDREF,
	STEP_TO_PARENT,
	STEP_TO_CHILD,
};

struct chain_step {
	enum step_kind kind;
	const struct xml_node *from, *to;
	const struct xml_node *link; /* of STEP_LINK */
	size_t number;		     /* in its chain, from 1 */
};

/* Zeroed, it is empty. */
struct chain {
	struct list steps;
	struct arena arena;
};

/* Find a shortest chain of at most `limit` steps. It has none if both ends are one place. */
bool chain_find(struct chain *chain, const struct xml_node *from, const struct xml_node *to,
		size_t limit);
/* Find the last step of every shortest chain that begins at `from`, the nearest first. */
void chain_explore(struct chain *chain, const struct xml_node *from, size_t limit);
void chain_release(struct chain *chain);

#endif
