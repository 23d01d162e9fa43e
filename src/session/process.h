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
	int64_t last_seen;	    /* of pid 0: when it last edited or listed something */
	struct list threads;	    /* the keys under which the session finds it */
	struct map listed;	    /* the directories that it has listed */
	struct list numbered;	    /* nodes: see namesake.h */
	struct list removals;	    /* struct removal, oldest first */
	struct list unlinked_parts; /* struct part, oldest first */
	struct map taken;	    /* struct ghost, by name_key(): see vanish.h */
	struct map carried;	    /* struct ghost, by the entry that has moved on */
	struct map cleared;   /* by name_key(): where it has unlinked a placeholder for a symlink */
	struct entry *spared; /* a directory whose removal was refused and taken back */
	struct diag spared_for;
	bool leaves_work; /* something is due when it has ended, such as a held file */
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
/* Do now what waits for the end of any of them, but for git. */
void processes_finish_work(struct session *session);
/* Whether some of that would not survive a reload. */
bool processes_have_open_names(const struct session *session);
/* Empty their memories, which point into a tree that is gone. */
void processes_forget_all(struct session *session);
/* As processes_reap(), for all of them. */
void processes_end_all(struct session *session);
void processes_release(struct session *session);

#endif
