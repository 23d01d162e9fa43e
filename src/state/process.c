#include "amlfs/state/process.h"

#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "amlfs/state/git.h"
#include "amlfs/state/writers.h"
#include "proc.h"

uint64_t name_key(const struct entry *directory, const char *name)
{
	return hash_mix((uintptr_t)directory, hash_string(name));
}

/* How long the processes that have no number here may be quiet before they count as ended. */
enum {
	UNSEEN_QUIET_MS = 1000
};

struct processes {
	struct list all;
	struct map threads;
	uint64_t count; /* of all that have come */
};

/* All processes that our PID namespace cannot see count as one, numbered 0. */
static bool is_unseen(const struct session *session, const struct process *process)
{
	return !process->pid && !session->read_only_reason;
}

bool process_is_over(const struct session *session, const struct process *process)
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
	git_run_clear(process->git);
	process->kept = NULL;
}

static void process_free(struct process *process)
{
	if (process->pidfd >= 0)
		close(process->pidfd);
	list_free_items(&process->threads);
	clear_memory(process);
	free(process->git);
	buffer_release(&process->arguments);
	map_release(&process->argument_names);
	map_release(&process->argument_folders);
	free(process);
}

void process_retire(struct session *session, const struct process *process)
{
	list_remove(&session->processes->all, process);
}

void process_forget(struct session *session, struct process *process)
{
	list_each (const pid_t, thread, &process->threads)
		if (map_get_number(&session->processes->threads, (uint64_t)*thread) == process)
			map_remove_number(&session->processes->threads, (uint64_t)*thread);
	if (session->caller == process)
		session->caller = NULL;
	process_free(process);
}

const struct list *processes_all(const struct session *session)
{
	return &session->processes->all;
}

uint64_t processes_last_id(const struct session *session)
{
	return session->processes->count;
}

bool processes_are_awaited(const struct session *session)
{
	list_each (const struct process, process, &session->processes->all)
		if (git_is_awaited(process) || process->leaves_work || is_unseen(session, process))
			return true;
	return false;
}

void processes_forget_all(struct session *session)
{
	list_each (struct process, process, &session->processes->all)
		clear_memory(process);
}

bool processes_have_open_names(const struct session *session)
{
	list_each (const struct process, process, &session->processes->all)
		if (process->numbered.count)
			return true;
	return false;
}

static struct process *find_or_add(struct session *session, pid_t pid)
{
	list_each (struct process, known, &session->processes->all)
		if (known->pid == pid)
			return known;

	struct process *process = xcalloc(1, sizeof(*process));

	process->id = ++session->processes->count;
	process->pid = pid;
	process->git = git_run_new();
	process->last_seen = monotonic_ms();
	process->pidfd = pid ? proc_open(pid) : -1;
	list_add(&session->processes->all, process);
	return process;
}

struct process *process_of_thread(const struct session *session, pid_t thread)
{
	struct process *process = map_get_number(&session->processes->threads, (uint64_t)thread);

	/* The number may have passed to another since. */
	return process && !process_is_over(session, process) &&
			       (thread == process->pid || proc_has_thread(process->pid, thread))
		       ? process
		       : NULL;
}

struct process *process_meet(struct session *session, pid_t thread)
{
	struct process *process = find_or_add(session, proc_thread_group(thread));
	pid_t *key = xmalloc(sizeof(*key));

	*key = thread;
	list_add(&process->threads, key);
	map_put_number(&session->processes->threads, (uint64_t)thread, process);
	return process;
}

void process_note_activity(struct process *process)
{
	if (process && !process->pid)
		process->last_seen = monotonic_ms();
}

bool process_is_running(const struct session *session, uint64_t id)
{
	list_each (const struct process, process, &session->processes->all)
		if (process->id == id)
			return true;
	return false;
}

bool process_has_ended(const struct session *session, uint64_t id)
{
	list_each (const struct process, process, &session->processes->all)
		if (process->id == id)
			return process != session->caller && process_is_over(session, process);
	return true;
}

char *process_program(const struct process *process)
{
	SCOPED(buffer) name = { 0 };

	proc_read(process->pid, "comm", &name);
	return xstrndup(buffer_string(&name), strcspn(buffer_string(&name), "\n"));
}

struct process *process_parent(const struct session *session, const struct process *process)
{
	pid_t pid = proc_parent(process->pid);

	list_each (struct process, known, &session->processes->all)
		if (known->pid == pid && known != process)
			return known;
	return NULL;
}

void process_last_as_parent(struct process *process,
			    bool (*is_wanted)(const struct process *parent))
{
	struct process parent = { .pid = proc_parent(process->pid) };
	int pidfd = is_wanted(&parent) ? proc_open(parent.pid) : -1;

	if (pidfd < 0)
		return;
	if (process->pidfd >= 0)
		close(process->pidfd);
	process->pidfd = pidfd;
}

static void learn_arguments(struct process *process)
{
	struct buffer *all = &process->arguments;

	proc_read(process->pid, "cmdline", all);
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

struct processes *processes_new(void)
{
	return xcalloc(1, sizeof(struct processes));
}

void processes_free(struct processes *processes)
{
	list_each (struct process, process, &processes->all)
		process_free(process);
	list_release(&processes->all);
	map_release(&processes->threads);
	free(processes);
}
