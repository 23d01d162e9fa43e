/*
 * Bringing one item up to date after a write to it, instead of reading its whole document again.
 * That is done only for changes that show nowhere else but in a chart: an initial value, a time,
 * the text of a body or of a condition.
 */
#ifndef AMLFS_FORMATS_PATCH_H
#define AMLFS_FORMATS_PATCH_H

#include "amlfs/logic/model.h"

/* `changes` have been made. Returns false if the model must be read again. */
bool patch_item(struct logic_model *model, struct logic_item *item,
		const struct xml_change *changes, size_t count);

#endif
