/* MathML as an infix formula, in the notation of structured text where that has one. */
#ifndef AMLFS_LOGIC_MATHML_H
#define AMLFS_LOGIC_MATHML_H

#include "amlfs/base/map.h"
#include "amlfs/xml/node.h"

/* Append the formula. `names` gives, for a symbol, the string to write in its place. */
void mathml_add(struct buffer *out, const struct xml_node *node, const struct map *names);
/* Whether `node`, which may be NULL, is presentation markup. */
bool mathml_is_layout(const struct xml_node *node);
/* The formula in a <semantics> that is not empty: in content markup, if it has both kinds. */
NEVER_NULL const struct xml_node *mathml_meaning(const struct xml_node *semantics);

#endif
