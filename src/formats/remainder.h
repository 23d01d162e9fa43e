/* What a document holds beside the items that its reader has made. Run both after the reader. */
#ifndef AMLFS_FORMATS_REMAINDER_H
#define AMLFS_FORMATS_REMAINDER_H

#include "amlfs/base/map.h"
#include "amlfs/logic/model.h"

/* Let the element of `item`, and of each item below it, find that item. */
void remainder_index(struct map *items, const struct logic_item *item);
/* Whether `node` only tells who wrote the document, or where something is drawn. */
bool remainder_is_header_or_layout(const struct xml_node *node);

/*
 * Show the documentation of what is no item, such as a structure's member, as a `comment` of the
 * item around it, and declarations in plain text that have no place yet under `declarations/`.
 * Drawings are left to their own reader.
 */
void remainder_add_notes(struct logic_model *model);

/*
 * Give the field `unread` to each model that has elements which show nowhere, and to the top for
 * those outside any model: "2 Foo, 1 Bar (hash of their content)".
 */
void remainder_add_unread(struct logic_model *model);

#endif
