/* Private to the layer: the function of each command. */
#ifndef AMLFS_COMMANDS_COMMANDS_H
#define AMLFS_COMMANDS_COMMANDS_H

#include "amlfs/commands/task.h"

enum exit_status perform_trace(const struct task_run *run);

#endif
