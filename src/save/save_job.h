/* Writing one snapshot to the store, perhaps in a thread of its own. */
#ifndef AMLFS_SAVE_SAVE_JOB_H
#define AMLFS_SAVE_SAVE_JOB_H

#include "amlfs/caex/project.h"

struct save_job;

/* Takes the snapshot over. Where another program has changed a file, it is saved beside that. */
NEVER_NULL struct save_job *save_job_start(struct project *project, struct snapshot snapshot,
					   bool in_background);
bool save_job_is_done(const struct save_job *job);
/* Wait for it and free it. */
int save_job_finish(struct save_job *job, struct diag *why);

#endif
