/*
 * Whether the end of a new name such as `Wire~2` is the number of a namesake, or part of the name.
 *
 * It is a number if the namesake before it is there, or if the mount has shown it as one. A copy
 * may bring its files in any order, so for that the question stays open until it has ended.
 */
#ifndef AMLFS_STATE_NAMESAKE_H
#define AMLFS_STATE_NAMESAKE_H

#include "amlfs/state/process.h"

/*
 * Make `meant` the name that `node` is to have in `directory`, for the name as it was `typed`.
 * `node` is NULL for a new object. Returns true if namesake_await() must follow.
 */
bool namesake_resolve(struct session *session, struct entry *directory, const struct name *typed,
		      const struct xml_node *node, struct name *meant);
/* The new node has been given a number, which namesakes_settle() may yet make part of its name. */
void namesake_await(struct session *session, struct xml_node *node);
/* Settle what the caller has left open. */
void namesakes_settle(struct session *session);

NEVER_NULL struct namesakes *namesakes_new(void);
void namesakes_free(struct namesakes *namesakes);

#endif
