/*
 * Drafts: what has been written but lacks something that a later file can supply.
 * A draft shows in the tree, is not saved, and is tried again as edits come in.
 */
#ifndef AMLFS_STATE_DRAFT_H
#define AMLFS_STATE_DRAFT_H

#include "amlfs/state/state.h"
#include "amlfs/tree/record.h"

enum draft_type {
	DRAFT_OF_FILE,	    /* a value, interface or link; `subject` is its node */
	DRAFT_OF_SECTION,   /* one section of a .meta; `subject` is the directory's node */
	DRAFT_OF_DIRECTORY, /* a .d without its interface or role; `subject` is a detached node */
	DRAFT_OF_SYMLINK,   /* `subject` is the entry of a scratch symlink */
	DRAFT_OF_ID, /* see git_pending_id.h; `subject` is the node, `text` the ID or empty */
};

/* The `member` of a section draft that stands for its whole .meta, which does not parse. */
#define DRAFT_WHOLE_META "//"

/* What a writer may do whose single steps need not be valid, as git's are not. */
struct grants {
	bool takes_id;	     /* a record may give its object another ID: see subject.is_replaced */
	bool waits_on_fault; /* what breaks a rule may be a draft, since the next file may mend it
			      */
	bool empty_clears;   /* an emptied record removes the properties */
};

struct draft {
	enum draft_type type;
	void *subject; /* NULL once it has been dropped */
	char *member;  /* a section's ENTRY; NULL for the directory's own */
	char *text;    /* as it was written */
	char *reason;  /* what it waits for */
	uint64_t process;
	struct grants grants;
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

/* Whether what was refused so can wait. */
static inline bool draft_can_wait(const struct diag *why, struct grants grants)
{
	return why->awaits || (grants.waits_on_fault && why->culprit);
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
/* The same for each draft. */
void drafts_describe(struct session *session, const char *prefix, struct buffer *out);

void drafts_note_edit(struct session *session);
/* Whether some might settle if they were tried now. */
bool drafts_are_due(const struct session *session);

/* Whether enough edits have come since the last try to pay for another. */
bool drafts_are_worth_trying(const struct session *session);
/* They have all been tried. This frees those that have been dropped. */
void drafts_note_tried(struct session *session);

/* In the order written, with the dropped ones among them. */
NEVER_NULL const struct list *drafts_all(const struct session *session);
size_t drafts_count(const struct session *session);
void draft_set_derived(struct session *session, struct draft *draft, bool is_derived);

#endif
