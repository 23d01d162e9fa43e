/*
 * Making references follow their targets. Capture them, make the change, then
 * repair them: each that no longer leads where it did is spelled anew.
 */
#ifndef AMLFS_CAEX_FOLLOW_H
#define AMLFS_CAEX_FOLLOW_H

#include "amlfs/caex/reference.h"

/* Append the references that lead to `top` or to anything in it. */
void follow_capture_incoming(const struct xml_node *top, struct references *captured);
/* Append the resolved references that `top`, or anything in it, holds. */
void follow_capture_outgoing(const struct xml_node *top, struct references *captured);
/* Fails with EBUSY for a reference that cannot be made to lead to its target. */
int follow_repair(const struct references *captured, struct diag *why);

/* Make a reference lead to `target`, in the form that its document's version wants. */
int follow_point(struct xml_node *node, unsigned slot, struct xml_node *target, struct diag *why);

/* The alias by which `from` names `to`, declared if there is none; NULL if none is needed. */
const char *follow_alias(const struct document *from, const struct document *to);

/* Declare the aliases of missing files that `node` has used in `origin`, whence it has come. */
void follow_carry_aliases(const struct xml_node *node, const struct document *origin);

/* These change an object and take every reference along. */
int follow_rename(struct xml_node *node, const char *name, struct diag *why);
int follow_set_id(struct xml_node *node, const char *id, struct diag *why);
/* As follow_set_id(), where another object takes the place of `node`: values keep the old ID. */
int follow_replace_id(struct xml_node *node, const char *id, struct diag *why);
/*
 * `before` is a wish, as for edit_insert_before(). `name` may be NULL. What comes into a class or
 * plant that has its ID already gets a fresh one.
 */
int follow_move(struct xml_node *node, struct xml_node *parent, struct xml_node *before,
		const char *name, struct diag *why);

/*
 * Append what cannot outlive `top`: the links, mirrors and mappings outside it
 * that lead into it, and theirs in turn. What uses a class in it goes to `users`.
 * Weak references go to neither.
 */
void follow_dependents(const struct xml_node *top, struct list *dependents, struct list *users);
/* Set a class path, or NULL. Unless it `is_verbatim`, it gets the brackets that CAEX 2.15 needs. */
void follow_set_class_path(struct xml_node *node, const char *text, bool is_verbatim);

#endif
