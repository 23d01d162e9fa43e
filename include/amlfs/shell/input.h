/* Opening the project that a command reads. */
#ifndef AMLFS_SHELL_INPUT_H
#define AMLFS_SHELL_INPUT_H

#include "amlfs/tree/tree.h"

/* The row for --root in a command's options. */
#define ROOT_OPTION                                                                                \
	{                                                                                          \
		"root", 0, "DIR", "the project's folder, if wider than PROJECT's own"              \
	}

#define STAMP_OPTION                                                                               \
	{                                                                                          \
		"stamp", 0, NULL, "record amlfs as a writer in each document that changes"         \
	}

/*
 * As tree_open(), but `path` may also be REV:PATH (see revision.h). It then fails with ENOENT only
 * if the revision exists and lacks that file.
 */
int input_try_open(const char *path, const struct store_options *options, struct tree **tree,
		   struct diag *why);
/* The tree of the project at `path`, which may be REV:PATH; or NULL, after a message. */
struct tree *input_open(const char *path, const struct store_options *options);
/* What that says if edits wait in a journal. */
void input_warn_of_journal(const struct store *store);

/*
 * Free the tree. Logic documents are read on demand, so a project can pass the limit of documents
 * after it was opened; this warns of that.
 */
void input_close(struct tree *tree);

#endif
