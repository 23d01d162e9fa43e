/* Running git. */
#ifndef AMLFS_SHELL_GIT_H
#define AMLFS_SHELL_GIT_H

#include "amlfs/base/buffer.h"
#include "amlfs/base/diag.h"

#define WORDS(...) ((const char *const[]){ __VA_ARGS__, NULL })
/* The words that keep git from having mounts save when it reads its index. */
#define GIT_WITHOUT_MONITOR "-c", "core.fsmonitor="

/*
 * Run git with `words`, which end with NULL, and put what it prints into the empty `out`, less a
 * final newline. If git fails, the message is its own, or empty if it gave none.
 */
int git_run(const char *const *words, struct buffer *out, struct diag *why);
/*
 * The same for bytes, which are kept as they are. `git_dir` names another repository than the
 * current one, and `input` is git's standard input; both may be NULL. `out` is filled even if
 * git fails.
 */
int git_exchange(const char *git_dir, const char *const *words, const struct buffer *input,
		 struct buffer *out, struct diag *why);

#endif
