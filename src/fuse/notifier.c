#include "notifier.h"

#include <pthread.h>

#include "amlfs/base/clock.h"

/* With no name forgotten for this long, the notifier counts as stuck. */
enum {
	PATIENCE_MS = 200
};

struct stale_name {
	fuse_ino_t directory;
	char name[];
};

struct held_reply {
	struct reply reply;
	uint64_t turn; /* it waits for this many names to be forgotten */
};

struct notifier {
	struct fuse_session *fuse;
	pthread_t thread;
	bool has_thread;
	pthread_mutex_t lock; /* guards the rest */
	pthread_cond_t wakeup;
	struct list names;
	uint64_t given, forgotten; /* counts of names */
	struct list locking;	   /* the held replies that hold a lock, oldest first */
	struct list lockless;	   /* the others */
	int64_t stuck_at;	   /* when `locking` gives way */
	bool is_ending;
};

static void send_reply(const struct reply *reply)
{
	if (reply->written && !reply->err)
		fuse_reply_write(reply->request, reply->written);
	else
		fuse_reply_err(reply->request, -reply->err);
}

static void send_up_to(struct list *replies, uint64_t turn)
{
	while (replies->count) {
		struct held_reply *held = replies->items[0];

		if (held->turn > turn)
			break;
		send_reply(&held->reply);
		list_remove_at(replies, 0);
		free(held);
	}
}

static void forget(struct notifier *notifier, const struct stale_name *stale)
{
	fuse_lowlevel_notify_inval_entry(notifier->fuse, stale->directory, stale->name,
					 strlen(stale->name));
	pthread_mutex_lock(&notifier->lock);
	notifier->forgotten++;
	notifier->stuck_at = monotonic_ms() + PATIENCE_MS;
	send_up_to(&notifier->locking, notifier->forgotten);
	send_up_to(&notifier->lockless, notifier->forgotten);
	pthread_mutex_unlock(&notifier->lock);
}

static void *work(void *argument)
{
	struct notifier *notifier = argument;

	pthread_mutex_lock(&notifier->lock);
	while (notifier->names.count || !notifier->is_ending) {
		struct list names = notifier->names;

		if (!names.count) {
			pthread_cond_wait(&notifier->wakeup, &notifier->lock);
			continue;
		}
		notifier->names = (struct list){ 0 };
		pthread_mutex_unlock(&notifier->lock);
		list_each (const struct stale_name, stale, &names)
			forget(notifier, stale);
		list_free_items(&names);
		pthread_mutex_lock(&notifier->lock);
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
	list_release(&notifier->locking);
	list_release(&notifier->lockless);
	free(notifier);
}

bool notifier_is_idle(struct notifier *notifier)
{
	pthread_mutex_lock(&notifier->lock);

	bool is_idle = notifier->forgotten == notifier->given;

	pthread_mutex_unlock(&notifier->lock);
	return is_idle;
}

void notifier_forget_name(struct notifier *notifier, fuse_ino_t directory, const char *name)
{
	/* Without a thread the name stays cached, but its inode answers ESTALE. */
	if (!notifier->has_thread)
		notifier->has_thread = pthread_create(&notifier->thread, NULL, work, notifier) == 0;
	if (!notifier->has_thread)
		return;

	struct stale_name *stale = xmalloc(sizeof(*stale) + strlen(name) + 1);

	stale->directory = directory;
	memcpy(stale->name, name, strlen(name) + 1);
	pthread_mutex_lock(&notifier->lock);
	list_add(&notifier->names, stale);
	notifier->given++;
	pthread_cond_signal(&notifier->wakeup);
	pthread_mutex_unlock(&notifier->lock);
}

static void hold(struct notifier *notifier, const struct reply *reply)
{
	struct held_reply *held = xmalloc(sizeof(*held));

	*held = (struct held_reply){ *reply, notifier->given };
	if (!notifier->locking.count)
		notifier->stuck_at = monotonic_ms() + PATIENCE_MS;
	list_add(reply->holds_lock ? &notifier->locking : &notifier->lockless, held);
}

void notifier_reply(struct notifier *notifier, const struct reply *reply)
{
	pthread_mutex_lock(&notifier->lock);
	if (notifier->forgotten == notifier->given)
		send_reply(reply);
	else
		hold(notifier, reply);
	pthread_mutex_unlock(&notifier->lock);
}

int notifier_give_way(struct notifier *notifier)
{
	pthread_mutex_lock(&notifier->lock);

	int64_t left = notifier->locking.count ? notifier->stuck_at - monotonic_ms() : 0;

	if (left <= 0)
		send_up_to(&notifier->locking, notifier->given);
	pthread_mutex_unlock(&notifier->lock);
	return left > 0 ? (int)left : -1;
}
