/* The lines that a user has written for a model, or for an item of an IML body. */
#ifndef AMLFS_AUTHORING_MODEL_LINES_H
#define AMLFS_AUTHORING_MODEL_LINES_H

#include "amlfs/authoring/author.h"

/* The last value of `key`, so that an appended line wins. NULL if there is none, or it is empty. */
const char *lines_value(const struct list *lines, const char *key);
/*
 * Whether the lines say all about `key`, so that a value that they lack is to go. They do if they
 * have the key, or are an edited copy of the record, which the `id` shows.
 */
bool lines_settle(const struct authoring *authoring, const struct list *lines, const char *key);
bool lines_have(const struct list *lines, const char *key);
/* Whether the lines give `key` another value than `item` has, or settle that it has none. */
bool lines_change(const struct authoring *authoring, const struct logic_item *item,
		  const struct list *lines, const char *key);
/* Refuse a new value for any key but `keys`, which end with NULL. A new item ignores `id`. */
int lines_check_keys(const struct logic_item *item, const struct list *lines,
		     const char *const *keys, struct diag *why);
/* Give a new `node` the `id` of the lines, if nothing in the model has it: it is coming back. */
void lines_adopt_id(const struct authoring *authoring, struct xml_node *node, const char *attribute,
		    const struct list *lines);

#endif
