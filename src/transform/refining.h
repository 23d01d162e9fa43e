/* What the conversions of a sequence model share. */
#ifndef AMLFS_TRANSFORM_REFINING_H
#define AMLFS_TRANSFORM_REFINING_H

#include "amlfs/transform/logic.h"

/* logic_notes.c: add a line about a model or one of its parts to the losses or warnings. */
void refine_note(struct list *notes, const struct logic_item *item, const char *format, ...)
	PRINTF_LIKE(3, 4);
/* Note the values of `keys`, which end with NULL, as lost. */
void refine_lose_fields(struct refined *result, const struct logic_item *item,
			const char *const *keys);
/* Note all in a model as lost but its steps, transitions and chart. */
void refine_lose_parts(struct refined *result, const struct logic_item *pou);

/* logic_new.c: append ` name="value"`, unless `value` is NULL. */
void refine_add_attribute(struct buffer *out, const char *name, const char *value);

/* logic_to_iml.c: give a model with an IML body another kind, and write its whole document. */
int refine_iml(const struct logic_item *pou, const char *kind, struct refined *result,
	       struct diag *why);
/* logic_from_sfc.c and logic_to_sfc.c write a document that has only the one model. */
int refine_from_sfc(const struct logic_item *pou, const char *kind, struct refined *result,
		    struct diag *why);
int refine_to_sfc(const struct logic_item *pou, struct refined *result, struct diag *why);

#endif
