/* Running git. */
#ifndef AMLFS_SHELL_GIT_H
#define AMLFS_SHELL_GIT_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"

/*
 * Run git with `words`, which end with NULL, and put what it prints into the empty `out`, less a
 * final newline. If git fails, the message is its own, or empty if it gave none.
 */
int git_run(const char *const *words, struct buffer *out, struct diag *why);

#endif
