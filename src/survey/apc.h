/* Private to the layer: what the rules for hardware exports share. */
#ifndef AMLFS_SURVEY_APC_H
#define AMLFS_SURVEY_APC_H

#include "amlfs/caex/apc.h"
#include "amlfs/caex/inherit.h"
#include "survey.h"

/* Where to report a value: at the attribute if `owner` has it itself, else at `owner`. */
NEVER_NULL const struct xml_node *hardware_place(const struct xml_node *owner, const char *name);
/* "'E1' of 'Station'", for a message. It lives as long as the survey. */
NEVER_NULL const char *hardware_label(struct survey *survey, const struct xml_node *node);
/*
 * Note in `seen` that `node` has `text` within `scope`, whatever its letter case and the space
 * around it. Returns the node that had it first, or NULL if that is this one.
 */
const struct xml_node *hardware_claim(struct survey *survey, struct map *seen, const void *scope,
				      const char *text, const struct xml_node *node);

#endif
