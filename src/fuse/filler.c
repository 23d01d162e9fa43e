#include "filler.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

enum {
	LISTINGS_PER_READ = 64,
	FILES_PER_LISTING = 256
};

struct filling {
	fuse_ino_t id;
	size_t start, size; /* in the filler's `bytes` */
};

struct filler {
	struct fuse_session *fuse;
	pthread_t thread;
	bool has_thread;
	unsigned listings_left;
	sem_t wakeup;
	atomic_bool is_outdated;
	atomic_bool is_busy; /* then the rest is the thread's */
	fuse_req_t request;
	struct filling files[FILES_PER_LISTING];
	size_t count;
	struct buffer bytes;
};

bool fill_cache(struct fuse_session *fuse, fuse_ino_t id, struct rope_piece content)
{
	struct fuse_bufvec bytes = FUSE_BUFVEC_INIT(content.size);

	bytes.buf[0].mem = (void *)content.bytes;
	return content.size &&
	       fuse_lowlevel_notify_store(fuse, id, 0, &bytes, FUSE_BUF_NO_SPLICE) == 0;
}

static void store_files(struct filler *filler)
{
	const struct filling *end = filler->files + filler->count;

	for (const struct filling *file = filler->files; file < end && !filler->is_outdated; file++)
		fill_cache(filler->fuse, file->id,
			   (struct rope_piece){ filler->bytes.data + file->start, file->size });
	/* The kernel drops pages when it sees a new time, but it may have seen that already. */
	for (const struct filling *file = filler->files; file < end && filler->is_outdated; file++)
		fuse_lowlevel_notify_inval_inode(filler->fuse, file->id, 0, 0);
}

/* Woken without work, it ends. */
static void *work(void *argument)
{
	struct filler *filler = argument;

	for (;;) {
		if (sem_wait(&filler->wakeup))
			continue;
		if (!filler->is_busy)
			return NULL;

		fuse_req_t request = filler->request;

		store_files(filler);
		filler->is_busy = false;
		fuse_reply_buf(request, NULL, 0);
	}
}

struct filler *filler_new(struct fuse_session *fuse)
{
	struct filler *filler = xcalloc(1, sizeof(*filler));

	filler->fuse = fuse;
	sem_init(&filler->wakeup, 0, 0);
	return filler;
}

void filler_free(struct filler *filler)
{
	sem_post(&filler->wakeup);
	if (filler->has_thread)
		pthread_join(filler->thread, NULL);
	sem_destroy(&filler->wakeup);
	buffer_release(&filler->bytes);
	free(filler);
}

bool filler_is_idle(struct filler *filler)
{
	return !filler->is_busy;
}

void filler_note_read(struct filler *filler)
{
	if (!filler->has_thread)
		filler->has_thread = pthread_create(&filler->thread, NULL, work, filler) == 0;
	if (filler->has_thread)
		filler->listings_left = LISTINGS_PER_READ;
}

void filler_note_change(struct filler *filler)
{
	filler->is_outdated = true;
}

/* Say whether there are any. */
static bool collect_files(struct filler *filler, const struct server *server,
			  const struct listing *listing)
{
	filler->count = 0;
	buffer_resize(&filler->bytes, 0);
	for (size_t i = 0; i < listing->entries.count && filler->count < FILES_PER_LISTING; i++) {
		const char *name;
		struct inode *inode = listing_get(server->session, listing, i, &name);
		struct rope_piece content = { 0 };

		if (inode)
			content = session_first_content(server->session, inode);
		if (!content.size)
			continue;
		filler->files[filler->count++] =
			(struct filling){ node_id(server, inode), filler->bytes.size,
					  content.size };
		buffer_add(&filler->bytes, content.bytes, content.size);
	}
	return filler->count;
}

void filler_end_listing(struct filler *filler, fuse_req_t request, const struct listing *listing)
{
	if (!filler->listings_left || filler->is_busy ||
	    !collect_files(filler, server_of(request), listing)) {
		fuse_reply_buf(request, NULL, 0);
		return;
	}
	filler->listings_left--;
	filler->request = request;
	filler->is_outdated = false;
	filler->is_busy = true;
	sem_post(&filler->wakeup);
}
