/*
 * Adding, removing and renaming the items of logic models.
 *
 * A new file is a held one (held.h). It is judged as it is written, and becomes an item when it is
 * flushed; while it lacks lines, it stays a draft. One that looks temporary never becomes an item.
 * A new model is a folder whose .meta is such a file.
 */
#ifndef AMLFS_CONTENT_LOGIC_H
#define AMLFS_CONTENT_LOGIC_H

#include "amlfs/state/scratch.h"

/* Whether a new file of this name would be an item. */
bool logic_takes_file(struct session *session, struct entry *directory, const char *name);
/* Whether the name is `of` with what a temporary file or a backup adds to it. */
bool logic_name_is_derived(const char *name, const char *of);
/* Whether it is so for some file in the directory. */
bool logic_name_is_temporary(struct session *session, struct entry *directory, const char *name);
/* Add the item as a checked edit. No file may show under the name. */
int logic_create(struct session *session, struct entry *directory, const char *name,
		 const struct buffer *content, struct diag *why);
/* Whether that would be refused, whatever lines follow the first `size` bytes. */
int logic_judge(struct session *session, const struct scratch *scratch, size_t size,
		struct diag *why);

bool logic_takes_mkdir(struct session *session, struct entry *directory, const char *name);
int logic_mkdir(struct session *session, struct entry *directory, const char *name,
		struct diag *why);

/* Whether the caller can unlink or rmdir it. */
bool logic_takes_removal(struct session *session, struct entry *entry);
/*
 * What `rm -r` removes is only hidden until the top goes, so all or nothing goes. A file that may
 * be about to be replaced is hidden until logic_finish_removals().
 */
int logic_unlink(struct session *session, struct entry *entry, struct diag *why);
/* Remove what the caller has unlinked and not created again. */
void logic_finish_removals(struct session *session);
/* Remove it now, as a checked edit. */
int logic_delete(struct session *session, struct entry *entry, struct diag *why);

/* Rename it within its folder, as a checked edit. */
int logic_move(struct session *session, struct entry *entry, const char *name, struct diag *why);

#endif
