#include <sys/statvfs.h>
#include <unistd.h>

#include "amlfs/control/claim.h"
#include "amlfs/control/daemon.h"
#include "amlfs/control/mount_options.h"
#include "amlfs/control/mounted.h"
#include "amlfs/fuse/server.h"
#include "amlfs/shell/command.h"
#include "amlfs/shell/input.h"

enum {
	FOREGROUND,
	OPTIONS,
	ROOT,
	GIT,
	STAMP
};

static const struct command_option options[] = {
	[FOREGROUND] = { "foreground", 'f', NULL, "stay in the foreground until it is unmounted" },
	[OPTIONS] = { NULL, 'o', "OPTS", "ro, save=each, save=idle, allow_other; see amlfs(1)" },
	[ROOT] = ROOT_OPTION,
	[GIT] = { "git", 0, "DIR", "where .git leads to, instead of PROJECT.git" },
	[STAMP] = STAMP_OPTION,
	{ 0 },
};

/* The directory to mount on, and how many of its last components we have made. */
struct mountpoint {
	char *path;
	int made;
};

static int make_directories(struct mountpoint *place, char *path, struct diag *why)
{
	char *slash = strrchr(path, '/');
	int err = mkdir(path, 0777) ? errno : 0;

	if (err == ENOENT && slash && slash > path) {
		*slash = '\0';
		err = -make_directories(place, path, why);
		*slash = '/';
		if (!err)
			err = mkdir(path, 0777) ? errno : 0;
	}
	place->made += !err;
	return err && err != EEXIST
		       ? diag_fail(why, err, "cannot make '%s': %s", path, strerror(err))
		       : 0;
}

static void clear_dead_mount(const char *given)
{
	SCOPED_STRING real = mounted_real_path(given);
	SCOPED_STRING holder = real ? mounted_holder(real) : NULL;
	struct statvfs room;
	struct diag why;

	if (holder && text_equal(holder, real) && statvfs(real, &room) &&
	    (errno == ENOTCONN || errno == ECONNABORTED))
		server_unmount(real, true, &why);
}

static int prepare_mountpoint(struct mountpoint *place, const char *given, struct diag *why)
{
	SCOPED_STRING path = xstrdup(given);
	struct stat status;

	clear_dead_mount(given);
	if (make_directories(place, path, why))
		return -why->code;
	place->path = realpath(given, NULL);
	if (!place->path || stat(place->path, &status))
		return diag_errno(why, "cannot mount on '%s'", given);
	if (!S_ISDIR(status.st_mode))
		return diag_fail(why, ENOTDIR, "cannot mount on '%s': it is not a directory",
				 given);

	SCOPED_STRING holder = mounted_holder(place->path);

	return text_equal(holder, place->path)
		       ? diag_fail(why, EBUSY,
				   "cannot mount on '%s': a project is mounted there already",
				   given)
		       : 0;
}

static void remove_mountpoint(const struct mountpoint *place)
{
	for (int i = 0; place->path && i < place->made && rmdir(place->path) == 0; i++)
		*strrchr(place->path, '/') = '\0';
}

/* `ready` is the pipe to a waiting caller, or -1. */
static int serve(struct session *session, struct server *server, const struct lock *lock,
		 const sigset_t *signals, int ready)
{
	SCOPED(buffer) unfinished = { 0 };
	struct diag why;

	if (chdir("/"))
		diag_print("cannot leave the working directory: %s", strerror(errno));
	if (ready >= 0)
		daemon_ready(ready);
	while (server_serve(server, signals) && !session_secure(session))
		diag_print(
			"the mount stays, since its edits are neither saved nor in a journal; 'fusermount3 -u' drops them");
	lock_note_closing(lock);
	server_free(server);

	int err = session_finish(session, &why);

	session_report_drafts(session, &unfinished);
	session_report_unsaved(session, &unfinished);
	print_messages(buffer_string(&unfinished));
	if (err)
		return fail_with(EXIT_FOUND, &why);
	return unfinished.size ? EXIT_FOUND : EXIT_FINE;
}

static int mount_and_serve(const struct invocation *call, struct mount_options *wanted, int ready)
{
	SCOPED(lock) lock = { .folder = -1 };
	struct mountpoint place = { 0 };
	struct session *session = NULL;
	struct server *server = NULL;
	struct diag why;
	sigset_t signals;
	int err = server_check_machine(&why);

	if (!err && !wanted->session.read_only)
		err = claim_project(call->operands[0], &lock, &why);
	daemon_block_signals(&signals);
	err = err ? err : prepare_mountpoint(&place, call->operands[1], &why);
	wanted->session.mountpoint = place.path;
	wanted->session.lock = &lock;
	err = err ? err : session_open(call->operands[0], &wanted->session, &session, &why);
	if (!err) {
		if (session_read_only_reason(session))
			lock_release(&lock);
		print_messages(session_notices(session));
		daemon_close_inherited();
		err = server_mount(session, place.path, &wanted->for_fuse, &server, &why);
	}

	int status =
		err ? fail_with(EXIT_USAGE, &why) : serve(session, server, &lock, &signals, ready);

	if (err)
		remove_mountpoint(&place);
	session_free(session);
	free(place.path);
	return status;
}

static int run(const struct invocation *call)
{
	SCOPED(mount_options) wanted = { 0 };
	struct diag why;
	int status, ready = -1;

	wanted.session.root = option_value(call, ROOT);
	wanted.session.git = option_value(call, GIT);
	wanted.session.stamp = option_value(call, STAMP);
	list_each (const char, text, &call->options[OPTIONS])
		if (mount_options_parse(&wanted, text, &why))
			return usage_error(call->command, "%s", why.text);
	SCOPED_STRING git = wanted.session.git ? mounted_real_path(wanted.session.git) : NULL;

	if (wanted.session.git && !git)
		return usage_error(call->command, "no place for a git repository: '%s'",
				   wanted.session.git);
	wanted.session.git = git;
	if (!option_value(call, FOREGROUND) && (ready = daemon_fork(&status)) < 0)
		return status;
	return mount_and_serve(call, &wanted, ready);
}

const struct command command_mount = {
	.name = "mount",
	.operands = "PROJECT DIR [-f] [-o OPTS] [--root DIR] [--git DIR] [--stamp]",
	.least = 2,
	.most = 2,
	.summary = "Mount a project, and return when its tree is ready",
	.details = "DIR is made if it is missing. The word 'mount' may be left out.",
	.options = options,
	.run = run,
};
