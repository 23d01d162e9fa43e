/* New logic documents, and turning one sequence model into another (IEC 62714-4). */
#ifndef AMLFS_TRANSFORM_LOGIC_H
#define AMLFS_TRANSFORM_LOGIC_H

#include "amlfs/tree/tree.h"

/* Append a whole document that holds `models`, which is XML and may be "". */
void logic_write_aml(struct buffer *out, const char *models);
void logic_write_plcopen(struct buffer *out, const char *name, const char *models);

/* Zeroed, it is empty. */
struct refined {
	struct buffer content;	      /* the new document */
	struct list losses, warnings; /* "FILE:LINE: PATH: text" */
};

/* Whether `kind` is "gantt", "network", "timing" or "sfc". */
bool logic_is_sequence_kind(const char *kind);
/*
 * Convert the model `name` of the project's own file or, if that is no logic document, of one that
 * it refers to. Nothing is saved, and afterwards the project's logic is of no use.
 */
int logic_refine(struct tree *tree, const char *name, const char *kind, struct refined *result,
		 struct diag *why);
void refined_release(struct refined *result);

#endif
