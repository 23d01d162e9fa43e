/*
 * The processes that use the mount. What a step means often depends on what the
 * same process did before, so each has a memory, which ends with it.
 *
 * Of /proc, only files that take no lock are read for another process than the
 * caller: one that is in execve(2) holds its locks while it waits for our flush.
 */
#ifndef AMLFS_SESSION_PROCESS_H
#define AMLFS_SESSION_PROCESS_H

#include "state.h"

struct process {
	uint64_t id; /* never used again, and never 0 */
	pid_t pid;
	int pidfd;		    /* -1 where the kernel has none to give */
	struct list threads;	    /* the keys under which the session finds it */
	struct map listed;	    /* the directories that it has listed */
	struct map vacancies;	    /* struct removal, by name_key(): see removal.h */
	struct list removals;	    /* struct removal, oldest first */
	struct list unlinked_parts; /* struct part, oldest first */
	struct map taken;	    /* struct ghost, by name_key(): see vanish.h */
	struct map carried;	    /* struct ghost, by the entry that has moved on */
	struct map cleared;   /* by name_key(): where it has unlinked a placeholder for a symlink */
	struct entry *spared; /* a directory whose removal was refused and taken back */
	struct diag spared_for;
	bool hides_provided; /* a file that is back when it has ended: see vanish.h */
	/* For git only: see git.h. */
	bool is_awaited;
	bool is_unstashing;
	struct map shadow; /* by name_key(): see shadow.h */
	struct list shadow_files;
	struct map shown_at_first;   /* entries: see git_stash.h */
	struct list deferred;	     /* entries: see git_document.h */
	struct list removed_parts;   /* entries */
	struct list removed_classes; /* directories */
	struct list class_users;     /* the nodes that used them */
	struct buffer arguments;
	struct map argument_names, argument_folders;
};

/* The key of a name in a directory, for the maps above. */
uint64_t name_key(const struct entry *directory, const char *name);

bool process_is_running(const struct session *session, uint64_t id);
/* The name of the program that it runs now, to be freed; empty if that cannot be known. */
NEVER_NULL char *process_program(const struct process *process);
bool process_runs(const struct process *process, const char *program);
/* Whether it is git now; a process may have been a shell a moment ago. */
bool process_is_git(const struct process *process);
/* Whether it is git, and has been given this command. */
bool process_runs_git(struct process *process, const char *command);
/* Its parent, if that has used the mount; else NULL. */
struct process *process_parent(const struct session *session, const struct process *process);
/* If its parent is git, let it count as running until that has ended. */
void process_last_as_parent_git(struct process *process);
/* Whether one of the caller's arguments is a path that ends in `name`. */
bool process_was_given(struct process *caller, const char *name);
/* Whether one is a path that goes on below `name`. */
bool process_was_led_through(struct process *caller, const char *name);

/* Forget the processes that have ended, and settle what waited for that. */
void processes_reap(struct session *session);
/* Whether something waits for a process to end. */
bool processes_are_awaited(const struct session *session);
/* Empty their memories, which point into a tree that is gone. */
void processes_forget_all(struct session *session);
/* As processes_reap(), for all of them. */
void processes_end_all(struct session *session);
void processes_release(struct session *session);

#endif
