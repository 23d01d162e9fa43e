/* What a mount remembers of one run of git. Only the files named git* look inside. */
#ifndef AMLFS_STATE_GIT_RUN_H
#define AMLFS_STATE_GIT_RUN_H

#include "amlfs/state/process.h"

struct git_run {
	bool is_awaited; /* git_on_exit() is due when it has ended */
	bool is_unstashing;
	struct map shadow; /* by name_key(): see git_shadow.h */
	struct list shadow_files;
	struct map shown_at_first;   /* entries: see git_stash.h */
	struct list deferred;	     /* entries: see git_document.h */
	struct list removed_parts;   /* entries */
	struct list removed_items;   /* the files of logic models */
	struct list removed_classes; /* directories */
	struct list class_users;     /* the nodes that used them */
};

#endif
