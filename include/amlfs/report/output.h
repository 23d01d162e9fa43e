/* The whole tree outside a mount: as text, or as real files. */
#ifndef AMLFS_REPORT_OUTPUT_H
#define AMLFS_REPORT_OUTPUT_H

#include "amlfs/tree/tree.h"

/* Write PATH, a tab and each line or "-> TARGET" to `fd`, sorted bytewise by path. */
int tree_dump(struct tree *tree, int fd, struct diag *why);
/* Only the lines of `top` and of what lies below it. */
int tree_dump_entry(struct tree *tree, struct entry *top, int fd, struct diag *why);
/* In place of that: why the file at `path` is unreadable, and then its text, or else its hash. */
int dump_unreadable(const char *path, const struct diag *reason, int fd, struct diag *why);

/* Make the tree in `path`, which must be absent or empty. A failure leaves nothing behind. */
int tree_export(struct tree *tree, const char *path, struct diag *why);

#endif
