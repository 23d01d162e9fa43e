/* Whether an edit could be kept, asked before it is acknowledged. */
#ifndef AMLFS_SESSION_ROOM_H
#define AMLFS_SESSION_ROOM_H

#include "amlfs/caex/project.h"

/* The size of the largest file that a save may have to write. */
uint64_t room_for_save(const struct project *project);
/* The bytes that a journal needs for the changes since `mark`. */
uint64_t room_for_edit(struct project *project, size_t mark);

#endif
