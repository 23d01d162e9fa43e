/*
 * Keeping the tree in step with a container whose parts come, go and move.
 * Paths are parts' paths.
 */
#ifndef AMLFS_TREE_PARTS_H
#define AMLFS_TREE_PARTS_H

#include "amlfs/tree/tree.h"

/* The store's layout has changed. Call tree_sync() afterwards. */
void parts_note_change(struct tree *tree);

/* The entry that shows a part's bytes, or NULL. */
struct entry *parts_file_entry(struct tree *tree, const struct part *part);
/* The entry that shows an item of the logic document in `part`, or NULL. */
struct entry *logic_entry_of(struct tree *tree, const struct part *part, struct logic_item *item);

/* Whether `path` is `top` or lies below it. */
bool parts_path_below(const char *top, const char *path);
/* Append the parts that @files shows at or below `path`. */
void parts_list_below(struct tree *tree, const char *path, struct list *parts);

/* A container has no folders, so @files shows an empty one only if it is kept. */
void parts_keep_folder(struct tree *tree, const char *path);
/* The same for one under @documents, or the end of that. */
void parts_keep_document_folder(struct tree *tree, const char *path, bool is_kept);
/* Those around the part at `path` need keeping no longer. */
void parts_release_folders(struct tree *tree, const char *path);
/* Move those at or below `from`, or with a NULL `to` drop them. */
void parts_move_folders(struct tree *tree, const char *from, const char *to);

/* What `entry` showed has moved: let the same entry show it there. */
void parts_carry(struct tree *tree, struct entry *entry, struct entry *directory, const char *name);

#endif
