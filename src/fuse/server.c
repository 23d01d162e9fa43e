/* Mounting, and the loop that serves requests. */
#include <fcntl.h>
#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "amlfs/base/progress.h"
#include "amlfs/session/poller.h"
#include "complaints.h"
#include "filler.h"
#include "linger.h"
#include "notifier.h"

enum {
	DRAINING_POLL_MS = 5,
	IDLE_AFTER_MS = 20,
	REQUESTS_PER_TURN = 64,
	HIGH_DESCRIPTOR = 200
};

static void on_init(void *server, struct fuse_conn_info *connection)
{
	unsigned unwanted =
		FUSE_CAP_READDIRPLUS_AUTO | FUSE_CAP_SPLICE_READ | FUSE_CAP_WRITEBACK_CACHE;

	connection->want &= ~unwanted;
	(void)server;
	/* A release that waited for a slot would fall behind the next command's requests. */
	connection->max_background = UINT16_MAX;
}

/* A negative offset leaves the pages alone, and so never waits for a lock. */
static void forget_status(void *context, struct inode *inode)
{
	const struct server *server = context;

	filler_note_change(server->filler);
	fuse_lowlevel_notify_inval_inode(server->fuse, node_id(server, inode), -1, 0);
}

static void forget_name(void *context, struct inode *directory, const char *name)
{
	const struct server *server = context;

	notifier_forget_name(server->notifier, node_id(server, directory), name);
}

static char *join_options(const struct server *server, const struct list *options)
{
	SCOPED_STRING source = xasprintf("fsname=%s", store_path(session_store(server->session)));
	char *joined = NULL;

	fuse_opt_add_opt(&joined, "subtype=amlfs,auto_unmount");
	fuse_opt_add_opt_escaped(&joined, source);
	list_each (const char, option, options)
		fuse_opt_add_opt(&joined, option);
	if (server->is_read_only)
		fuse_opt_add_opt(&joined, "ro");
	return joined;
}

static bool start(struct server *server, const char *mountpoint, const struct list *options)
{
	struct fuse_lowlevel_ops handlers = { .init = on_init };
	struct fuse_args arguments = FUSE_ARGS_INIT(0, NULL);
	SCOPED_STRING joined = join_options(server, options);

	add_name_handlers(&handlers);
	add_inode_handlers(&handlers);
	add_file_handlers(&handlers);
	add_directory_handlers(&handlers);
	fuse_opt_add_arg(&arguments, "amlfs");
	fuse_opt_add_arg(&arguments, "-o");
	fuse_opt_add_arg(&arguments, joined);
	server->fuse = fuse_session_new(&arguments, &handlers, sizeof(handlers), server);
	fuse_opt_free_args(&arguments);
	return server->fuse && fuse_session_mount(server->fuse, mountpoint) == 0;
}

int server_mount(struct session *session, const char *mountpoint, const struct list *options,
		 struct server **server, struct diag *why)
{
	struct server *made = xcalloc(1, sizeof(*made));
	struct complaints complaints;

	made->session = session;
	made->root = session_root(session);
	made->is_read_only = session_read_only_reason(session);
	complaints_begin(&complaints);

	bool is_mounted = start(made, mountpoint, options);
	SCOPED_STRING said = complaints_end(&complaints);

	*server = is_mounted ? made : NULL;
	if (!is_mounted) {
		if (made->fuse)
			fuse_session_destroy(made->fuse);
		free(made);
		return diag_fail(why, EIO, "cannot mount on '%s': %s", mountpoint, said);
	}
	fcntl(fuse_session_fd(made->fuse), F_SETFL, O_NONBLOCK);
	/*
	 * A killed process's files are released from the highest descriptor down. fusermount3
	 * clears the mount only if the device is gone by the time that its socket closes.
	 */
	made->device_copy = fcntl(fuse_session_fd(made->fuse), F_DUPFD_CLOEXEC, HIGH_DESCRIPTOR);
	made->notifier = notifier_new(made->fuse);
	made->filler = filler_new(made->fuse);
	session_set_cache(session, &(struct session_cache){ forget_status, forget_name, made });
	return 0;
}

/* Serve some of the requests that are waiting, and say whether there were any. */
static bool serve_waiting(struct server *server)
{
	int served = 0;

	while (served < REQUESTS_PER_TURN && !server->is_unmounted) {
		int size = fuse_session_receive_buf(server->fuse, &server->request);

		if (size == -EAGAIN || size == -EINTR)
			break;
		/* It may have been made after the poll, and after a change to the files. */
		if (size > 0 && served)
			session_notice(server->session);
		if (size > 0)
			fuse_session_process_buf(server->fuse, &server->request);
		server->is_unmounted = size <= 0 || fuse_session_exited(server->fuse);
		served++;
	}
	return served;
}

/* Busy users cannot put the end off for long; but the other threads may need them served. */
void server_serve_waiting(struct server *server)
{
	struct pollfd kernel = { .fd = fuse_session_fd(server->fuse), .events = POLLIN };

	for (int turns = 0; turns < REQUESTS_PER_TURN && serve_waiting(server); turns++)
		;
	if (!server->is_unmounted)
		session_complete(server->session);
	while (!server->is_unmounted &&
	       !(notifier_is_idle(server->notifier) && filler_is_idle(server->filler))) {
		notifier_give_way(server->notifier);
		/* An fsync that waits for a save holds a lock, which the notifier may need. */
		if (poll(&kernel, 1, DRAINING_POLL_MS) > 0 && serve_waiting(server) &&
		    !server->is_unmounted)
			session_complete(server->session);
	}
}

/* Of two timeouts for poll(2). */
static int sooner(int a, int b)
{
	return (unsigned)a < (unsigned)b ? a : b;
}

static int take_signal(int fd)
{
	struct signalfd_siginfo info;

	return read(fd, &info, sizeof(info)) == sizeof(info) ? (int)info.ssi_signo : 0;
}

int server_serve(struct server *server, const sigset_t *signals)
{
	struct pollfd watched[] = {
		{ .fd = fuse_session_fd(server->fuse), .events = POLLIN },
		{ .fd = signalfd(-1, signals, SFD_CLOEXEC | SFD_NONBLOCK), .events = POLLIN },
		{ .events = POLLIN },
	};
	struct linger linger = { 0 };
	struct poller poller = { 0 };
	int received = 0;
	bool is_preparing = true;

	/* The terminal is somebody else's meanwhile. */
	progress_allow(false);
	while (!received && !server->is_unmounted) {
		int timeout = poller_run(&poller, server->session);

		watched[2].fd = session_watched(server->session);
		timeout = sooner(timeout, session_timeout(server->session));
		timeout = sooner(timeout, notifier_give_way(server->notifier));
		timeout = sooner(timeout, is_preparing ? IDLE_AFTER_MS : -1);

		int ready = linger_poll(&linger, watched, COUNT_OF(watched), timeout);

		/* First, so that the command after a `git pull` sees what that has brought. */
		if (ready > 0 && watched[2].revents)
			session_notice(server->session);

		if (ready > 0 && watched[0].revents)
			serve_waiting(server);
		if (ready > 0 && watched[1].revents)
			received = take_signal(watched[1].fd);
		if (ready == 0 || session_timeout(server->session) == 0)
			session_tick(server->session);
		if (ready == 0 && is_preparing)
			is_preparing = session_prepare(server->session);
	}
	server_serve_waiting(server);
	close(watched[1].fd);
	progress_allow(true);
	return received;
}

void server_free(struct server *server)
{
	session_set_cache(server->session, NULL);
	session_complete(server->session);
	notifier_free(server->notifier);
	filler_free(server->filler);
	close(server->device_copy);
	fuse_session_unmount(server->fuse);
	session_detach(server->session, server->is_unmounted);
	fuse_session_destroy(server->fuse);
	list_each (struct listing, listing, &server->open_listings)
		listing_release(listing);
	list_free_items(&server->open_listings);
	listing_release(&server->listing);
	buffer_release(&server->reply);
	free(server->request.mem);
	free(server);
}
