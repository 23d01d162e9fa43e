/* Which file of one version of a project is which of another. */
#ifndef AMLFS_DIFF_FILE_MATCHING_H
#define AMLFS_DIFF_FILE_MATCHING_H

#include "amlfs/diff/group.h"
#include "amlfs/tree/tree.h"

struct file {
	struct tree *tree;
	struct part *part;
	const char *path;
	struct file *partner; /* NULL if it has none */
};

/*
 * Give the files (struct file) their partners: by path; else CAEX documents by their names; else
 * by content, and those of one content by their names.
 */
int files_match(const struct sides *files, struct diag *why);

/*
 * Add to the set `guessed` those old files whose partners have another path and may be strangers.
 * Call it after files_match().
 */
int files_find_guesses(const struct sides *files, struct map *guessed, struct diag *why);

#endif
