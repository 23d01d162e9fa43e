/*
 * Which pairs of a matching are guesses: good enough for a diff, but not to carry an edit. A pair
 * is judged as if its parents were rightly paired, so what is inside a guess is in doubt with it.
 */
#ifndef AMLFS_MERGE_GUESSES_H
#define AMLFS_MERGE_GUESSES_H

#include "amlfs/diff/matching.h"

struct guess {
	struct xml_node *old, *new;
	bool is_among_namesakes; /* else it seems to have been renamed, moved or relinked */
};

/* Append the guesses (struct guess, in `arena`). */
void guesses_find(struct matching *matching, struct arena *arena, struct list *guesses);
/* Whether the pair would stand even if its parents were strangers. */
bool pair_stands_alone(struct matching *matching, const struct pair *pair);

#endif
