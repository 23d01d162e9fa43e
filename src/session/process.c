#include "process.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "amlfs/base/file.h"
#include "amlfs/base/limits.h"
#include "caller.h"
#include "draft.h"
#include "git.h"
#include "held.h"
#include "namesake.h"
#include "vanish.h"
#include "writer.h"

uint64_t name_key(const struct entry *directory, const char *name)
{
	return hash_mix((uintptr_t)directory, hash_string(name));
}

/* How long the processes that have no number here may be quiet before they count as ended. */
enum {
	UNSEEN_QUIET_MS = 1000
};

/* The number after `label` in a file of /proc, or else `fallback`. */
static pid_t number_in(const char *path, const char *label, pid_t fallback)
{
	SCOPED(buffer) text = { 0 };
	const char *line = file_read(AT_FDCWD, path, MEBIBYTE, &text)
				   ? NULL
				   : strstr(buffer_string(&text), label);

	return line ? (pid_t)strtol(line + strlen(label), NULL, 10) : fallback;
}

/* `unshare --pid` and some sandboxes leave the /proc of an outer PID namespace in place. */
static bool proc_is_foreign(void)
{
	static pid_t known_for;
	static bool is_foreign;

	if (known_for != getpid()) {
		known_for = getpid();
		is_foreign = number_in("/proc/self/status", "\nPid:", known_for) != known_for;
	}
	return is_foreign;
}

/* The number under which /proc shows the process; 0 if it does not. */
static pid_t number_in_proc(pid_t pid)
{
	if (!proc_is_foreign())
		return pid;

	int pidfd = (int)syscall(SYS_pidfd_open, pid, 0);

	if (pidfd < 0)
		return 0;

	SCOPED_STRING path = xasprintf("/proc/self/fdinfo/%d", pidfd);
	pid_t number = number_in(path, "\nPid:", 0);

	close(pidfd);
	return number;
}

static void read_proc(pid_t pid, const char *file, struct buffer *out)
{
	SCOPED_STRING path = xasprintf("/proc/%d/%s", (int)number_in_proc(pid), file);

	if (file_read(AT_FDCWD, path, 16 * MEBIBYTE, out))
		buffer_resize(out, 0);
}

static bool has_thread(pid_t pid, pid_t thread)
{
	return syscall(SYS_tgkill, pid, thread, 0) == 0 || errno == EPERM;
}

/* The number after `label` in its status, or else its own. */
static pid_t related_pid(pid_t pid, const char *label)
{
	SCOPED_STRING path = xasprintf("/proc/%d/status", (int)pid);

	return proc_is_foreign() ? pid : number_in(path, label, pid);
}

static pid_t thread_group_of(pid_t thread)
{
	return !thread || has_thread(thread, thread) ? thread : related_pid(thread, "\nTgid:");
}

/* All processes that our PID namespace cannot see count as one, numbered 0. */
static bool is_unseen(const struct session *session, const struct process *process)
{
	return !process->pid && !session->read_only_reason;
}

static bool has_ended(const struct session *session, const struct process *process)
{
	struct pollfd watch = { .fd = process->pidfd, .events = POLLIN };

	if (process->pidfd >= 0)
		return poll(&watch, 1, 0) > 0;
	if (is_unseen(session, process))
		return monotonic_ms() - process->last_seen > UNSEEN_QUIET_MS &&
		       !writers_include(session, process->id);
	return process->pid && kill(process->pid, 0) && errno == ESRCH;
}

static void clear_memory(struct process *process)
{
	map_release(&process->listed);
	list_release(&process->numbered);
	list_release(&process->removals);
	list_release(&process->unlinked_parts);
	map_release(&process->taken);
	map_release(&process->carried);
	map_release(&process->cleared);
	map_release(&process->shadow);
	list_release(&process->shadow_files);
	map_release(&process->shown_at_first);
	list_release(&process->deferred);
	list_release(&process->removed_parts);
	list_release(&process->removed_classes);
	list_release(&process->class_users);
	process->spared = NULL;
}

void processes_forget_all(struct session *session)
{
	list_each (struct process, process, &session->processes)
		clear_memory(process);
}

bool processes_are_awaited(const struct session *session)
{
	list_each (const struct process, process, &session->processes)
		if (process->is_awaited || process->leaves_work || is_unseen(session, process))
			return true;
	return drafts_are_due(session);
}

static void forget(struct session *session, struct process *process)
{
	list_each (const pid_t, thread, &process->threads)
		if (map_get_number(&session->threads, (uint64_t)*thread) == process)
			map_remove_number(&session->threads, (uint64_t)*thread);
	if (session->caller == process)
		session->caller = NULL;
	if (process->pidfd >= 0)
		close(process->pidfd);
	list_free_items(&process->threads);
	clear_memory(process);
	buffer_release(&process->arguments);
	map_release(&process->argument_names);
	map_release(&process->argument_folders);
	free(process);
}

/* Create what it holds, and settle its names, as if it were the caller. */
static void finish_work(struct session *session, struct process *process)
{
	struct process *caller = session->caller;
	uint64_t actor = session->actor;

	if (!process->leaves_work)
		return;
	session->caller = process;
	session->actor = process->id;
	held_create_all(session);
	namesakes_settle(session);
	session_wrap_up(session);
	session->caller = caller;
	session->actor = actor;
}

void processes_finish_work(struct session *session)
{
	list_each (struct process, process, &session->processes)
		finish_work(session, process);
}

bool processes_have_open_names(const struct session *session)
{
	list_each (const struct process, process, &session->processes)
		if (process->numbered.count)
			return true;
	return false;
}

static void end_processes(struct session *session, bool all)
{
	size_t count = session->processes.count;

	for (size_t i = count; i-- > 0;) {
		struct process *process = session->processes.items[i];

		if (!all && !has_ended(session, process))
			continue;
		list_remove_at(&session->processes, i);
		finish_work(session, process);
		if (process->is_awaited)
			git_take_leave(session, process);
		entries_reveal_provided(session, process->id);
		forget(session, process);
	}
	if (session->processes.count < count && drafts_are_due(session)) {
		drafts_settle(session, true);
		session_wrap_up(session);
	}
}

void processes_reap(struct session *session)
{
	end_processes(session, false);
}

void processes_end_all(struct session *session)
{
	end_processes(session, true);
}

void processes_release(struct session *session)
{
	list_each (struct process, process, &session->processes)
		forget(session, process);
	list_release(&session->processes);
	map_release(&session->threads);
}

static struct process *find_or_add(struct session *session, pid_t pid)
{
	list_each (struct process, known, &session->processes)
		if (known->pid == pid)
			return known;

	struct process *process = xcalloc(1, sizeof(*process));

	process->id = ++session->process_count;
	process->pid = pid;
	process->last_seen = monotonic_ms();
	process->pidfd = pid ? (int)syscall(SYS_pidfd_open, pid, 0) : -1;
	list_add(&session->processes, process);
	return process;
}

static struct process *meet(struct session *session, pid_t thread)
{
	pid_t *key = xmalloc(sizeof(*key));

	processes_reap(session);

	struct process *process = find_or_add(session, thread_group_of(thread));

	*key = thread;
	list_add(&process->threads, key);
	map_put_number(&session->threads, (uint64_t)thread, process);
	return process;
}

void session_set_caller(struct session *session, pid_t thread)
{
	if (session->read_only_reason)
		thread = 0;

	struct process *process = map_get_number(&session->threads, (uint64_t)thread);

	/* The number may have passed to another since. */
	if (!process || has_ended(session, process) ||
	    (thread != process->pid && !has_thread(process->pid, thread)))
		process = meet(session, thread);
	else if (process != session->caller && processes_are_awaited(session))
		processes_reap(session);
	/* A caller that is killed while it waits may have been reaped just now. */
	session->caller =
		list_has(&session->processes, process) ? process : find_or_add(session, 0);
	session->actor = session->caller->id;
}

void process_note_activity(struct process *process)
{
	if (process && !process->pid)
		process->last_seen = monotonic_ms();
}

bool process_is_running(const struct session *session, uint64_t id)
{
	list_each (const struct process, process, &session->processes)
		if (process->id == id)
			return true;
	return false;
}

bool process_has_ended(const struct session *session, uint64_t id)
{
	list_each (const struct process, process, &session->processes)
		if (process->id == id)
			return process != session->caller && has_ended(session, process);
	return true;
}

char *process_program(const struct process *process)
{
	SCOPED(buffer) name = { 0 };

	read_proc(process->pid, "comm", &name);
	return xstrndup(buffer_string(&name), strcspn(buffer_string(&name), "\n"));
}

struct process *process_parent(const struct session *session, const struct process *process)
{
	pid_t pid = related_pid(process->pid, "\nPPid:");

	list_each (struct process, known, &session->processes)
		if (known->pid == pid && known != process)
			return known;
	return NULL;
}

void process_last_as_parent_git(struct process *process)
{
	struct process parent = { .pid = related_pid(process->pid, "\nPPid:") };
	int pidfd = caller_is_git(&parent) ? (int)syscall(SYS_pidfd_open, parent.pid, 0) : -1;

	if (pidfd < 0)
		return;
	if (process->pidfd >= 0)
		close(process->pidfd);
	process->pidfd = pidfd;
}

static void learn_arguments(struct process *process)
{
	struct buffer *all = &process->arguments;

	read_proc(process->pid, "cmdline", all);
	buffer_putc(all, '\0');
	for (char *argument = all->data; argument < all->data + all->size;) {
		char *end = argument + strlen(argument), *next = end + 1;

		while (end > argument && end[-1] == '/')
			*--end = '\0';
		while (argument) {
			const char *name = strsep(&argument, "/");

			map_put(argument ? &process->argument_folders : &process->argument_names,
				name, process);
		}
		argument = next;
	}
}

bool process_was_given(struct process *caller, const char *name)
{
	if (!caller->arguments.size)
		learn_arguments(caller);
	return map_get(&caller->argument_names, name);
}

bool process_was_led_through(struct process *caller, const char *name)
{
	if (!caller->arguments.size)
		learn_arguments(caller);
	return map_get(&caller->argument_folders, name);
}
