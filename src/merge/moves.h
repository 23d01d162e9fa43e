/*
 * Parts that a side has renamed or moved. Before a merge, each version is given the moves that it
 * lacks, references included, as a mount would make them. The merge then finds each part under one
 * path in all three, and references that have followed it unchanged.
 */
#ifndef AMLFS_MERGE_MOVES_H
#define AMLFS_MERGE_MOVES_H

#include "amlfs/diff/file_matching.h"
#include "container.h"

/* What becomes of one part of the base. */
struct move {
	const char *paths[VERSION_COUNT]; /* NULL where it has been removed */
	const char *target;		  /* NULL to leave it where it is in each version */
	const char *conflict;
	const char *doubt; /* why it is left to be merged as a removal and an addition */
};

/* Zeroed but for the first two. */
struct moves {
	struct tree *trees[VERSION_COUNT]; /* that of the base may be NULL */
	enum version winner;
	struct list all; /* struct move */
	struct arena arena;
};

static inline bool move_is_due(const struct move *move, enum version version)
{
	return move->target && move->paths[version] &&
	       !text_equal(move->target, move->paths[version]);
}

/*
 * Pair the files that have moved together with all references to them, and whose names or contents
 * confirm it, and take them out of the set `guessed`. Call it after files_find_guesses().
 */
int files_follow_references(const struct sides *files, struct map *guessed, struct diag *why);

/* Find the moves, and where each part is to be. There are none but between three containers. */
int moves_plan(struct moves *moves, struct diag *why);
/*
 * Put a version's container with the moves that it lacks into the empty `out`; nothing if it lacks
 * none. Its tree stays as it is. Fails with EROFS if what would change cannot be written.
 */
int moves_apply(const struct moves *moves, enum version version, struct buffer *out,
		struct diag *why);
/* Add the moves that are in conflict to `merge`, and the doubts to its conflicts. */
void moves_report(const struct moves *moves, struct merge *merge);
void moves_release(struct moves *moves);

#endif
