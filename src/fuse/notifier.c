#include "notifier.h"

#include <pthread.h>

/* A reply, or else a name to forget. */
struct job {
	fuse_req_t request;
	int err;
	size_t written;
	fuse_ino_t directory;
	char name[];
};

struct notifier {
	struct fuse_session *fuse;
	pthread_t thread;
	bool has_thread;
	pthread_mutex_t lock; /* guards the rest */
	pthread_cond_t wakeup;
	struct list jobs;
	bool is_working, is_ending;
};

static void carry_out(const struct notifier *notifier, const struct job *job)
{
	if (!job->request)
		fuse_lowlevel_notify_inval_entry(notifier->fuse, job->directory, job->name,
						 strlen(job->name));
	else if (job->written && !job->err)
		fuse_reply_write(job->request, job->written);
	else
		fuse_reply_err(job->request, -job->err);
}

static void *work(void *argument)
{
	struct notifier *notifier = argument;

	pthread_mutex_lock(&notifier->lock);
	while (notifier->jobs.count || !notifier->is_ending) {
		struct list jobs = notifier->jobs;

		if (!jobs.count) {
			pthread_cond_wait(&notifier->wakeup, &notifier->lock);
			continue;
		}
		notifier->jobs = (struct list){ 0 };
		notifier->is_working = true;
		pthread_mutex_unlock(&notifier->lock);
		list_each (const struct job, job, &jobs)
			carry_out(notifier, job);
		list_free_items(&jobs);
		pthread_mutex_lock(&notifier->lock);
		notifier->is_working = false;
	}
	pthread_mutex_unlock(&notifier->lock);
	return NULL;
}

struct notifier *notifier_new(struct fuse_session *fuse)
{
	struct notifier *notifier = xcalloc(1, sizeof(*notifier));

	notifier->fuse = fuse;
	pthread_mutex_init(&notifier->lock, NULL);
	pthread_cond_init(&notifier->wakeup, NULL);
	return notifier;
}

void notifier_free(struct notifier *notifier)
{
	pthread_mutex_lock(&notifier->lock);
	notifier->is_ending = true;
	pthread_cond_signal(&notifier->wakeup);
	pthread_mutex_unlock(&notifier->lock);
	if (notifier->has_thread)
		pthread_join(notifier->thread, NULL);
	pthread_cond_destroy(&notifier->wakeup);
	pthread_mutex_destroy(&notifier->lock);
	free(notifier);
}

bool notifier_is_idle(struct notifier *notifier)
{
	pthread_mutex_lock(&notifier->lock);

	bool is_idle = !notifier->jobs.count && !notifier->is_working;

	pthread_mutex_unlock(&notifier->lock);
	return is_idle;
}

static void enqueue(struct notifier *notifier, const struct job *job, const char *name)
{
	struct job *queued = xmalloc(sizeof(*job) + strlen(name) + 1);

	*queued = *job;
	memcpy(queued->name, name, strlen(name) + 1);
	pthread_mutex_lock(&notifier->lock);
	list_add(&notifier->jobs, queued);
	pthread_cond_signal(&notifier->wakeup);
	pthread_mutex_unlock(&notifier->lock);
}

void notifier_forget_name(struct notifier *notifier, fuse_ino_t directory, const char *name)
{
	/* Without a thread the name stays cached, but its inode answers ESTALE. */
	if (!notifier->has_thread)
		notifier->has_thread = pthread_create(&notifier->thread, NULL, work, notifier) == 0;
	if (notifier->has_thread)
		enqueue(notifier, &(struct job){ .directory = directory }, name);
}

void notifier_reply(struct notifier *notifier, fuse_req_t request, int err, size_t written)
{
	struct job job = { .request = request, .err = err, .written = written };

	if (notifier_is_idle(notifier))
		carry_out(notifier, &job);
	else
		enqueue(notifier, &job, "");
}
