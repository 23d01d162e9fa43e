/* Private to the layer: the function of each command. */
#ifndef AMLFS_COMMANDS_COMMANDS_H
#define AMLFS_COMMANDS_COMMANDS_H

#include "amlfs/commands/task.h"

#define READS(name) enum exit_status perform_##name(const struct task_run *run);
#define EDITS READS
#include "tasks.def"
#undef READS
#undef EDITS

/*
 * editing.c: run a function that edits, as one edit. It makes its changes through the editor or the
 * project's log, and need neither accept nor abort them. If it returns EXIT_FINE, they are checked
 * as a whole and stand; else none does. With the option "dry-run" they are only printed.
 */
enum exit_status perform_as_edit(const struct task_run *run,
				 enum exit_status (*perform)(const struct task_run *run));

#endif
