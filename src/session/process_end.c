/* Which process is calling, and what is due when one has ended. */
#include "amlfs/content/conclude.h"
#include "amlfs/operations/git.h"
#include "amlfs/operations/held.h"
#include "amlfs/session/session.h"
#include "amlfs/state/draft.h"
#include "amlfs/state/git.h"
#include "amlfs/state/namesake.h"
#include "amlfs/state/process.h"
#include "amlfs/state/vanish.h"
#include "lifetime.h"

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
	list_each (struct process, process, processes_all(session))
		finish_work(session, process);
}

static void end_processes(struct session *session, bool all)
{
	const struct list *processes = processes_all(session);
	size_t count = processes->count;

	for (size_t i = count; i-- > 0;) {
		struct process *process = processes->items[i];

		if (!all && !process_is_over(session, process))
			continue;
		process_retire(session, process);
		finish_work(session, process);
		if (git_is_awaited(process))
			git_on_exit(session, process);
		entries_reveal_provided(session, process->id);
		process_forget(session, process);
	}
	if (processes->count < count && drafts_are_due(session)) {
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

bool session_awaits_processes(const struct session *session)
{
	return processes_are_awaited(session) || drafts_are_due(session);
}

void session_set_caller(struct session *session, pid_t thread)
{
	if (session->read_only_reason)
		thread = 0;

	struct process *process = process_of_thread(session, thread);

	if (!process || (process != session->caller && session_awaits_processes(session)))
		processes_reap(session);
	if (!process)
		process = process_meet(session, thread);
	/* A caller that is killed while it waits may have been reaped just now. */
	session->caller =
		list_has(processes_all(session), process) ? process : process_meet(session, 0);
	session->actor = session->caller->id;
}
