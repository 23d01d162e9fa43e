/* The repairs of `amlfs check --fix`. */
#ifndef AMLFS_CLI_CHECK_FIX_H
#define AMLFS_CLI_CHECK_FIX_H

#include "amlfs/check/rules.h"
#include "amlfs/shell/command.h"
#include "amlfs/tree/tree.h"

/* False after a usage error about --fix or --dry-run. */
bool fix_is_usable(const struct invocation *call);
/*
 * The project file to check for an operand, to be freed. With --fix it has been repaired and saved
 * by then; if that has failed, `*status` is raised.
 */
char *fix_operand(const struct invocation *call, int operand, const bool ignored[RULE_COUNT],
		  int *status);
/* With --dry-run, repair the tree in memory alone, and print the repairs. */
void fix_rehearse(const struct invocation *call, struct tree *tree, const bool ignored[RULE_COUNT]);

#endif
