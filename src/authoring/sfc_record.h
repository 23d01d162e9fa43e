/* What the authors of steps and transitions share. `fields` are the lines of a record. */
#ifndef AMLFS_AUTHORING_SFC_RECORD_H
#define AMLFS_AUTHORING_SFC_RECORD_H

#include "sfc_chart.h"

/* sfc_record.c. Fail with EINVAL. */
int sfc_invalid(struct diag *why, const char *format, ...) PRINTF_LIKE(2, 3);
/* The last value of `key`, so that an appended line wins. NULL if there is none or it is empty. */
const char *sfc_value(const struct list *fields, const char *key);
/* Fail if a line with a key other than `keys`, which end with NULL, is new to `item`, or NULL. */
int sfc_check_keys(const struct logic_item *item, const struct list *fields,
		   const char *const *keys, struct diag *why);
/* Append the values of `key` that `other` lacks, each once. Letter case does not count. */
void sfc_find_extra(const struct list *fields, const struct list *other, const char *key,
		    struct list *extra);
/* The one step of this name. If there is none, a later edit may bring it. */
int sfc_find_step(const struct sfc_chart *chart, const char *name, struct xml_node **step,
		  struct diag *why);
bool sfc_is_identifier(const char *text);

/* transition_condition.c */
int transition_set_condition(struct sfc_chart *chart, struct xml_node *transition, const char *text,
			     struct diag *why);
/* Whether the condition is written in the transition, with nothing wired to it. */
bool transition_holds_condition(const struct xml_node *transition);

/* sfc_actions.c: give the step `node` the `action` lines. `step` is NULL if it is new. */
int sfc_set_actions(struct sfc_chart *chart, struct xml_node *node, const struct logic_item *step,
		    const struct list *fields, struct diag *why);

/* sfc_users.c: put `name` into the code and the refURIs that name a step. */
int sfc_rename_in_users(const struct authoring *authoring, const struct logic_item *step,
			const char *name, struct diag *why);
/* Once a step is out of its chart: fail with EBUSY if what is left still needs it. */
int sfc_check_unused(const struct authoring *authoring, const struct logic_item *step,
		     struct diag *why);

#endif
