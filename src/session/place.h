/* New names: whether one may be given, and where its node goes among its siblings. */
#ifndef AMLFS_SESSION_PLACE_H
#define AMLFS_SESSION_PLACE_H

#include "state.h"

/* Refuse a name that no object can have, or a directory in which none can be made. */
int place_check(struct session *session, const struct entry *directory, const char *entry_name,
		const struct name *name, struct diag *why);
/* Refuse it with EEXIST if the stem belongs to a node other than `node`, which may be NULL. */
int place_check_free(struct session *session, struct entry *directory, const struct name *name,
		     const struct xml_node *node, struct diag *why);
/* Refuse a node that is not of the kind that its new directory and suffix call for. */
int place_check_kind(const struct entry *directory, const struct name *name, unsigned kind,
		     struct diag *why);
/* The kind of object that a directory of this name, without ".d", is there; or 0. */
enum caex_kind place_directory_kind(const struct entry *directory, enum name_suffix suffix);

/* A detached node that has this name in `directory`, and that no entry shows yet. */
NEVER_NULL struct xml_node *place_new(struct session *session, struct entry *directory,
				      const struct name *name, enum caex_kind kind);
/* Insert a detached node where its face is at home, in its rank among namesakes. */
void place_at_home(struct session *session, struct xml_node *node);
/* Move an attached node, if need be, so that it has the rank of `name` when it is next read. */
void place_among_namesakes(struct session *session, struct xml_node *node, struct entry *directory,
			   const struct name *name);
/* Something has been put in the directory. */
void place_note_filled(struct session *session, struct entry *directory);

#endif
