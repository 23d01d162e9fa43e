/*
 * Drafts: what has been written but lacks something that a later file can supply.
 * A draft shows in the tree, is not saved, and is tried again as edits come in.
 */
#ifndef AMLFS_SESSION_DRAFT_H
#define AMLFS_SESSION_DRAFT_H

#include "amlfs/tree/record.h"
#include "state.h"

enum draft_type {
	DRAFT_OF_FILE,	    /* a value, interface or link; `subject` is its node */
	DRAFT_OF_SECTION,   /* one section of a .meta; `subject` is the directory's node */
	DRAFT_OF_DIRECTORY, /* a .d without its interface or role; `subject` is a detached node */
	DRAFT_OF_SYMLINK,   /* `subject` is the entry of a scratch symlink */
	DRAFT_OF_ID,	    /* see wanted_id.h; `subject` is the node, `text` the ID or empty */
};

/* The `member` of a section draft that stands for its whole .meta, which does not parse. */
#define DRAFT_WHOLE_META "//"

struct draft {
	enum draft_type type;
	void *subject; /* NULL once it has been dropped */
	char *member;  /* a section's ENTRY; NULL for the directory's own */
	char *text;    /* as it was written */
	char *reason;  /* what it waits for */
	uint64_t process;
	bool by_git;	 /* see subject.is_replaced */
	bool is_derived; /* a symlink that may be the copy of one that amlfs derives */
};

NEVER_NULL struct drafts *drafts_new(void);
void drafts_free(struct drafts *drafts);

struct draft *draft_find(const struct session *session, enum draft_type type, const void *subject,
			 const char *member);
/* Add one for the present actor, or replace its text and reason. */
NEVER_NULL struct draft *draft_put(struct session *session, enum draft_type type, void *subject,
				   const char *member, const char *text, const char *reason);
/* `draft` may be NULL. */
void draft_drop(struct session *session, struct draft *draft);
/* Drop the sections that wait in a directory's .meta. */
void drafts_drop_sections(struct session *session, const struct xml_node *node);
/* Drop what a process has left waiting, and say whether there was any. */
bool drafts_drop_those_of(struct session *session, uint64_t process);

static inline struct draft *draft_of_symlink(const struct session *session,
					     const struct entry *entry)
{
	return draft_find(session, DRAFT_OF_SYMLINK, entry, NULL);
}

/* Whether what was refused so can wait. A rule that git breaks, its next file may mend. */
static inline bool draft_can_wait(const struct diag *why, bool by_git)
{
	return why->awaits || (by_git && why->culprit);
}

/* The entry under which it shows, or NULL if that has gone. */
struct entry *draft_entry(struct session *session, const struct draft *draft);
/* The draft that is all of a file's content, or NULL. */
const struct draft *draft_of_whole(const struct session *session, const struct entry *entry);
/* If drafts bear on the content of a file, append that content and return true. */
bool draft_read(struct session *session, struct entry *entry, struct buffer *out);
/* Append a line with `prefix`, the path and the reason. */
void draft_add_line(struct buffer *out, const char *prefix, const struct entry *entry,
		    const char *reason);
/* The same for each draft, held file, and backup of a hidden file. */
void drafts_describe(struct session *session, const char *prefix, struct buffer *out);

void drafts_note_edit(struct session *session);
/* Whether some might settle if they were tried now. */
bool drafts_are_due(const struct session *session);

/* settle.c: try them again. Unless `thoroughly`, many drafts are tried only every so many edits. */
void drafts_settle(struct session *session, bool thoroughly);

/* For draft.c and settle.c. */
struct drafts {
	struct list all; /* in the order written, the dropped ones still among them */
	struct map by_key;
	struct map sections; /* for a directory's node, the list of those in its .meta */
	size_t edits;	     /* since they were last tried */
	size_t derived;	     /* how many have `is_derived`, and wait for their process to end */
};

#endif
