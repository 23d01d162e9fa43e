/* Private to the layer: the session, and the beginning and end of every operation. */
#ifndef AMLFS_SESSION_STATE_H
#define AMLFS_SESSION_STATE_H

#include "amlfs/base/clock.h"
#include "amlfs/session/handle.h"
#include "amlfs/session/operations.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/provider.h"

struct session {
	struct tree *tree;
	struct session_options options;
	struct session_cache cache;
	struct arena arena;
	const char *read_only_reason;
	struct buffer notices;
	struct buffer warnings; /* lines of .amlfs/status that stay */

	/* inode.c */
	struct inode *inodes; /* all of them, linked */
	uint64_t number_base; /* beyond the numbers that earlier trees have given out */

	struct stat file_status;    /* of the project, when it was opened */
	struct timespec changed_at; /* the last change to anything that shows */
	struct list derived;	    /* inodes whose cached status any structural edit may outdate */
	uint64_t derived_revision;
	struct inode *rendered_inode;
	struct buffer rendered;

	/* process.c */
	struct list processes;
	struct map threads;
	struct process *caller;
	uint64_t process_count;

	/* transaction.c and undo.c */
	uint64_t actor; /* the process for which edits are made now */
	uint64_t epoch; /* grows whenever the log's committed part changes */
	struct step *steps;
	size_t step_count, step_capacity;

	/* vanish.c */
	struct list vanished;
	struct list hidden; /* inodes of files that have been unlinked to no effect */

	struct list writers;	  /* struct handle */
	struct list scratch;	  /* struct scratch */
	struct map literal_stems; /* namesake.c */
	struct claims *claims;	  /* claim.c */
	struct drafts *drafts;	  /* draft.c */
	struct orphans *orphans;  /* orphan.c */
	struct saver *saver;	  /* saver.c */
	struct watch *watch;	  /* watch.c */

	/* log.c */
	struct buffer log, late_refusals, last_refusal;
	size_t refusal_count;
};

static inline struct xml_log *log_of(const struct session *session)
{
	return &session->tree->project->log;
}

/*
 * End an operation that may have edited: log `err` as the refusal of `name` in
 * `place` (or with a NULL name, of `place`), settle drafts, save and tell the cache.
 */
int session_conclude(struct session *session, int err, const struct entry *place, const char *name,
		     const struct diag *why);
/* The same when there is nothing to refuse. */
void session_wrap_up(struct session *session);

/* Give a new tree the entries and the listener that a mount adds. */
void session_furnish_tree(struct session *session);

/* Fill `why`, with the name of the rule, and return -code. */
int refuse(struct diag *why, int code, const char *rule, const char *format, ...) PRINTF_LIKE(4, 5);

/* log.c: the lines of .amlfs/log. `place` may be NULL. */
void log_event(struct session *session, const char *event, const struct entry *place,
	       const char *text);
void log_add_refusal(struct session *session, struct buffer *out, const struct entry *place,
		     const char *name, const struct diag *why);
void log_refusal(struct session *session, const struct entry *place, const char *name,
		 const struct diag *why);

/* admin.c */
void admin_add_folder(struct session *session);
bool admin_contains(const struct entry *entry);
bool admin_is_control(const struct entry *entry);

/* control.c: run the command in `line`, and append what there is to tell. */
int control_run(struct session *session, const char *line, struct buffer *reply,
		const struct completion *completion);

/* mkdir.c */
int directory_instantiate(struct session *session, struct entry *class, struct entry *directory,
			  const char *name, struct diag *why);

/* undo.c */
void undo_note_step(struct session *session, size_t mark, size_t layout_mark);
void undo_forget_from(struct session *session, size_t mark);
int undo_last_step(struct session *session, struct diag *why);

#endif
