/* Files and symlinks that live in memory only: editors' side files, and symlinks that wait. */
#ifndef AMLFS_SESSION_SCRATCH_H
#define AMLFS_SESSION_SCRATCH_H

#include "state.h"

struct scratch {
	struct entry *entry;
	struct buffer content;
	struct removal *former; /* the object that was renamed to it, or that it is to replace */
	bool is_edited;
	bool is_shadow; /* it has no name but in a shadow: see shadow.h */
};

/* Whether a file that is created so is a tool's temporary one. `flags` and `mode` are open(2)'s. */
bool scratch_is_meant(struct session *session, struct entry *directory, const char *name, int flags,
		      mode_t mode);
bool scratch_symlink_is_meant(const char *name);
/* Whether the caller is sed or perl, in the course of editing a file of the directory in place. */
bool scratch_is_at_work(struct session *session, const struct entry *directory);
/* Refuse a side file where it cannot be, or where losing it would matter. */
int scratch_check_place(const struct entry *directory, const char *name, struct diag *why);

/* NULL for any other entry. */
struct scratch *scratch_of(const struct entry *entry);
NEVER_NULL struct scratch *scratch_new(struct session *session, enum entry_form form);
/* Make an entry that is not shown a scratch one, with this content. */
NEVER_NULL struct scratch *scratch_convert(struct session *session, struct entry *entry,
					   const struct buffer *content);
/* Show it under this name, and under no other. */
void scratch_place(struct session *session, struct scratch *scratch, struct entry *directory,
		   const char *name);
/* Take its name away. The content goes once nobody has it open. */
void scratch_remove(struct session *session, struct scratch *scratch);
/* Its entry has become something else, or has gone for good. */
void scratch_free(struct session *session, struct scratch *scratch);
/* Fails with ENOSPC past the limit on all of them together. */
int scratch_resize(struct session *session, struct scratch *scratch, uint64_t size,
		   struct diag *why);

/* Append `prefix` and the path for each that is no draft. */
void scratch_describe(struct session *session, const char *prefix, struct buffer *out);
void scratch_release_all(struct session *session);

#endif
