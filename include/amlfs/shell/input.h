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

/* The tree of the project at `path`; or NULL, after a message. */
struct tree *input_open(const char *path, const struct store_options *options);
/* What that says if edits wait in a journal. */
void input_warn_of_journal(const struct store *store);

#endif
