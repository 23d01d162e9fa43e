#include "save_job.h"

#include <pthread.h>

struct save_job {
	struct store *store;
	struct snapshot snapshot;
	pthread_t thread;
	bool has_thread;
	_Atomic bool is_done; /* hands the next two back */
	int err;
	struct diag why;
};

static bool meets_change(struct save_job *job)
{
	job->err = store_save(job->store, job->snapshot.contents, job->snapshot.count, &job->why);
	return job->err == -ESTALE;
}

static void *work(void *argument)
{
	struct save_job *job = argument;
	bool is_conflict = meets_change(job);

	/* A file that was only touched while we wrote passes the second time. */
	if (is_conflict && meets_change(job)) {
		store_divert(job->store);
		meets_change(job);
	}
	job->is_done = true;
	return NULL;
}

struct save_job *save_job_start(struct project *project, struct snapshot snapshot,
				bool in_background)
{
	struct save_job *job = xcalloc(1, sizeof(*job));

	job->store = project->store;
	job->snapshot = snapshot;
	job->has_thread = in_background && pthread_create(&job->thread, NULL, work, job) == 0;
	if (!job->has_thread)
		work(job);
	return job;
}

bool save_job_is_done(const struct save_job *job)
{
	return job->is_done;
}

int save_job_finish(struct save_job *job, struct diag *why)
{
	if (job->has_thread)
		pthread_join(job->thread, NULL);

	int err = job->err;

	*why = job->why;
	snapshot_finish(&job->snapshot, err == 0);
	free(job);
	return err;
}
