/* The texts that a body and its figures carry, in the standards' places and in vendors' data. */
#ifndef AMLFS_FORMATS_POU_SOURCE_H
#define AMLFS_FORMATS_POU_SOURCE_H

#include "amlfs/base/arena.h"
#include "amlfs/logic/model.h"

/* The first element `local` in the addData of `owner`, or NULL. */
struct xml_node *vendor_element(const struct xml_node *owner, const char *local);

/* The text in `node`, trimmed and without markup. NULL if there is none, or no `node`. */
const char *diagram_text_in(struct arena *arena, const struct xml_node *node);

/* The variable or expression written on the connection point `side` of a pin, or NULL. */
const char *diagram_pin_expression(struct arena *arena, const struct xml_node *pin,
				   const char *side);

/* The statements of an Execute box or of inline ST, or NULL. */
const char *diagram_box_statements(struct arena *arena, const struct xml_node *box);

#endif
