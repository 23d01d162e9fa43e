/* What the content of a file means as an edit. */
#ifndef AMLFS_SESSION_CONTENT_H
#define AMLFS_SESSION_CONTENT_H

#include "amlfs/tree/record.h"
#include "state.h"

struct writing {
	struct entry *entry;
	const char *text;
	const char *before; /* the content that `text` was made from; NULL for the present one */
	bool is_copy;	    /* one of many files that a tool writes: it may become a draft */
	bool value_waits;   /* even a value that breaks its limits may */
	bool entries_wait;  /* lines for an ENTRY that is not there may, in any case */
	bool by_git;	    /* see subject.is_replaced */
	bool is_unfinished; /* more may follow */
	bool keeps_rest;    /* then: a key that has not come yet stays as it is */
};

/* Refuse what no file of a document can hold. */
int content_check_bytes(const struct buffer *bytes, bool unfinished, struct diag *why);
/* Commit the edit, or leave a draft. A new file's node is put in its place first. */
int content_write(struct session *session, const struct writing *writing, struct diag *why);
/* Whether that would be refused, as far as can be told from a text that is unfinished. */
int content_judge(struct session *session, const struct writing *writing, struct diag *why);

/* The logged changes alone, unchecked, for any file but a .meta. */
int content_change(struct session *session, const struct writing *writing, struct diag *why);

/* section.c */

/* The same for one section of a .meta, which `text` replaces. */
int section_change(struct session *session, const struct writing *writing, const char *member,
		   struct diag *why);
/* The same for an interface or a link. */
int record_change(struct session *session, const struct writing *writing, struct diag *why);
/* content_write() and content_judge() for a .meta. */
int meta_write(struct session *session, const struct writing *writing, struct diag *why);
/* After a write to an element's roles: those that have a draft .role.d take it up. */
void roles_adopt_drafts(struct session *session, struct xml_node *owner);
/* The role that a .role.d of this name stands for, or NULL. */
struct xml_node *role_named(struct session *session, const struct xml_node *owner, const char *text,
			    unsigned rank);

#endif
