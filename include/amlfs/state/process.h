/*
 * The processes that use the mount. What a step means often depends on what the
 * same process did before, so each has a memory, which ends with it.
 */
#ifndef AMLFS_STATE_PROCESS_H
#define AMLFS_STATE_PROCESS_H

#include "amlfs/state/state.h"

struct process {
	uint64_t id; /* never used again, and never 0 */
	pid_t pid;
	int pidfd;		    /* -1 where the kernel has none to give */
	int64_t last_seen;	    /* of pid 0: when it last edited or listed something */
	struct list threads;	    /* the keys under which the session finds it */
	struct map listed;	    /* the directories that it has listed */
	struct list numbered;	    /* nodes: see namesake.h */
	struct list removals;	    /* struct removal, oldest first */
	struct list unlinked_parts; /* struct part, oldest first */
	struct map taken;	    /* struct ghost, by name_key(): see vanish.h */
	struct map carried;	    /* struct ghost, by the entry that has moved on */
	struct map cleared; /* by name_key(): where it has unlinked a placeholder for a symlink */
	struct entry *kept; /* a directory whose removal was refused and taken back */
	struct diag kept_for;
	bool leaves_work;    /* something is due when it has ended, such as a held file */
	struct git_run *git; /* see git_run.h */
	struct buffer arguments;
	struct map argument_names, argument_folders;
};

/* The key of a name in a directory, for the maps above. */
uint64_t name_key(const struct entry *directory, const char *name);

/* It has edited or listed something. Mere lookups, such as a prompt's, never stop. */
void process_note_activity(struct process *process);
/* Whether it had not ended when that was last looked into. */
bool process_is_running(const struct session *session, uint64_t id);
/* Whether it has ended by this very moment. */
bool process_has_ended(const struct session *session, uint64_t id);
/* The name of the program that it runs now, to be freed; empty if that cannot be known. */
NEVER_NULL char *process_program(const struct process *process);
/* Its parent, if that has used the mount; else NULL. */
struct process *process_parent(const struct session *session, const struct process *process);
/* If its parent is such a one, let it count as running until that has ended. */
void process_last_as_parent(struct process *process,
			    bool (*is_wanted)(const struct process *parent));
/* Whether one of the caller's arguments is a path that ends in `name`. */
bool process_was_given(struct process *caller, const char *name);
/* Whether one is a path that goes on below `name`. */
bool process_was_led_through(struct process *caller, const char *name);

/* Whether something waits for a process to end. */
bool processes_are_awaited(const struct session *session);
/* Whether some of that would not survive a reload. */
bool processes_have_open_names(const struct session *session);
/* Empty their memories, which point into a tree that is gone. */
void processes_forget_all(struct session *session);

/* The running process that has this thread, if it has come before; else NULL. */
struct process *process_of_thread(const struct session *session, pid_t thread);
/* The same for a thread that has not. */
NEVER_NULL struct process *process_meet(struct session *session, pid_t thread);
/* Whether it has ended by this very moment. */
bool process_is_over(const struct session *session, const struct process *process);
/* It no longer counts as running. Settle what it has left, and then forget it. */
void process_retire(struct session *session, const struct process *process);
void process_forget(struct session *session, struct process *process);

/* Those that count as running, oldest first. */
NEVER_NULL const struct list *processes_all(const struct session *session);
/* The id of the one that came last. */
uint64_t processes_last_id(const struct session *session);
NEVER_NULL struct processes *processes_new(void);
void processes_free(struct processes *processes);

#endif
