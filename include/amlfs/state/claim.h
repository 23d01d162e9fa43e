/*
 * Claims. A program replaces a file in steps: it takes the old file away, and then a new one
 * arrives under the same name. The first step leaves a claim on the name, by which the new file
 * is known to be new content for the same object, whichever process brings it.
 *
 * A claim lasts while the process that made it runs, or while the backup exists. It knows its
 * directory and its backup by their inodes, and so outlives a reload.
 */
#ifndef AMLFS_STATE_CLAIM_H
#define AMLFS_STATE_CLAIM_H

#include "amlfs/state/removal.h"

enum claim_kind {
	CLAIM_REMOVED, /* the object or part is out of the project, and can be put back */
	CLAIM_RENAMED, /* it is in the project, under the backup's name */
	CLAIM_HIDDEN,  /* it is in the project, unchanged, and only its file is out of sight */
};

/* It lives as long as the session. */
struct claim {
	enum claim_kind kind;
	struct inode *directory;
	const char *name;
	uint64_t process;
	uint64_t creator;	 /* that of the file that was there: see struct inode */
	struct inode *backup;	 /* NULL if the file was unlinked */
	struct removal *removal; /* CLAIM_REMOVED has this or the next */
	struct part *part;
};

NEVER_NULL struct claims *claims_new(void);
void claims_free(struct claims *claims);

/* The caller is taking `file` away from the name `name` in its directory. */
NEVER_NULL struct claim *claim_make(struct session *session, enum claim_kind kind,
				    struct entry *file, const char *name);
/* From now on, the claim also lasts while this file exists. */
void claim_set_backup(struct session *session, struct claim *claim, struct entry *backup);
void claim_end(struct session *session, const struct claim *claim);

/* The claim of this kind that a new file or symlink under this name would meet, or NULL. */
struct claim *claim_find(struct session *session, enum claim_kind kind, struct entry *directory,
			 const char *name, enum entry_form form);
/* The last claim that was made by renaming a file to `backup`, or NULL. */
struct claim *claim_of_backup(struct session *session, struct entry *backup);
/* End the CLAIM_REMOVED on a name, and return its removal; or NULL. */
struct removal *claim_take_removal(struct session *session, struct entry *directory,
				   const char *name, enum entry_form form);
/* If there is a CLAIM_REMOVED for a file of this name, put the object back, and end it. */
void claim_redeem(struct session *session, struct entry *directory, const char *name);

/* Whether its backup stands for a renaming that could not be carried out. */
bool claim_is_draft(const struct claim *claim);
/* Show again each hidden file whose backup has gone. */
void claims_tidy(struct session *session);
/* Append `prefix`, the path and a reason for each that is a draft. */
void claims_describe(struct session *session, const char *prefix, struct buffer *out);
/* The session has a new tree, and its inodes have passed to that. `old` is not freed yet. */
void claims_follow_reload(struct session *session, struct tree *old);

#endif
