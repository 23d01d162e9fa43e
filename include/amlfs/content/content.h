/* What the content of a file means as an edit. */
#ifndef AMLFS_CONTENT_CONTENT_H
#define AMLFS_CONTENT_CONTENT_H

#include "amlfs/state/writers.h"
#include "amlfs/tree/record.h"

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

/* Refuse, as something that may wait, a text in which git has marked a merge conflict. */
int content_check_merged(const struct writing *writing, struct diag *why);

#endif
