/* Files and symlinks that live in memory only: side files, held files, symlinks that wait. */
#ifndef AMLFS_STATE_SCRATCH_H
#define AMLFS_STATE_SCRATCH_H

#include "amlfs/state/state.h"

struct scratch {
	struct entry *entry;
	struct buffer content;
	struct removal *former; /* a symlink: the object that it is to replace */
	uint64_t holder;	/* the process at whose end it is created (held.h), or 0 */
	char *refusal;		/* why that has failed, or NULL */
	bool is_item;	/* it is to be an item of a logic model, and is judged as it is written */
	bool is_shadow; /* it has no name but in a shadow: see git_shadow.h */
};

static inline bool scratch_is_held(const struct scratch *scratch)
{
	return scratch->holder || scratch->refusal;
}

/* Refuse a side file where it cannot be, or where losing it would matter. */
int scratch_check_place(const struct entry *directory, const char *name, struct diag *why);

NEVER_NULL const struct list *scratch_all(const struct session *session);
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
/* The same for an entry, which may be NULL or no scratch file. */
void scratch_remove_entry(struct session *session, const struct entry *entry);
/* Its entry has become something else, or has gone for good. */
void scratch_free(struct session *session, struct scratch *scratch);
/* Fails with EFBIG past the limit on all of them together. */
int scratch_resize(struct session *session, struct scratch *scratch, uint64_t size,
		   struct diag *why);

NEVER_NULL struct scratch_files *scratch_files_new(void);
void scratch_files_free(struct scratch_files *scratch_files);

#endif
