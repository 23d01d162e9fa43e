/* Private to the layer: what all written forms of a diff say in the same way. */
#ifndef AMLFS_DIFF_WORDING_H
#define AMLFS_DIFF_WORDING_H

#include "amlfs/base/colour.h"
#include "amlfs/diff/diff.h"

struct change_wording {
	const char *word;
	enum colour colour;
};

/* By enum change_type. */
extern const struct change_wording change_types[];

bool change_has_several_lines(const struct change *change);
/* The change, but of a writer only the first field and those that differ. */
struct change change_in_brief(struct arena *arena, const struct change *change);
/* How many renumbered links are counted and not listed: all, or none if they are few. */
size_t renumberings_summed_up(const struct diff *diff);

#endif
