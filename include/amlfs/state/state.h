/*
 * What a mount remembers beside the project. Each part of it is private to the file that is named
 * here, and has a header of that name.
 */
#ifndef AMLFS_STATE_STATE_H
#define AMLFS_STATE_STATE_H

#include "amlfs/base/clock.h"
#include "amlfs/edit/editor.h"
#include "amlfs/state/options.h"
#include "amlfs/tree/provider.h"

struct session {
	struct tree *tree;
	struct editor editor; /* of that tree */
	struct session_options options;
	struct session_cache cache;
	struct arena arena; /* for what lives as long as the session */
	const char *read_only_reason;
	struct buffer notices;
	struct stat file_status; /* of the project, with the owner that the mount shows */

	struct process *caller; /* whose request is being served */
	uint64_t actor;		/* the process for which edits are made now */
	uint64_t epoch;		/* grows whenever the log's committed part changes */

	struct claims *claims;	       /* claim.c */
	struct dependents *dependents; /* dependents.c */
	struct copies *copies;	       /* copies.c */
	struct drafts *drafts;	       /* draft.c */
	struct events *events;	       /* log.c */
	struct inodes *inodes;	       /* inode.c */
	struct namesakes *namesakes;   /* namesake.c */
	struct processes *processes;   /* process.c */
	struct rendering *rendering;   /* inode_content.c */
	struct saver *saver;
	struct scratch_files *scratch_files; /* scratch.c */
	struct steps *steps;		     /* undo.c */
	struct vanishing *vanishing;	     /* vanish.c */
	struct watch *watch;		     /* watch.c, of the layer `session` */
	struct writers *writers;	     /* writers.c */
};

static inline struct xml_log *log_of(const struct session *session)
{
	return &session->tree->project->log;
}

/* Whether it is .amlfs or a .used-by, or lies in one. */
bool admin_contains(const struct entry *entry);
bool admin_is_control(const struct entry *entry);
/* Why the mount cannot change the entry, or what is in it; NULL if it can. */
const char *session_entry_read_only_reason(const struct session *session,
					   const struct entry *entry);
/* Refuse with EROFS if there is such a reason. */
int entry_check_writable(const struct session *session, const struct entry *entry,
			 struct diag *why);

#endif
