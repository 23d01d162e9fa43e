/*
 * Changing the structure of a logic model through its entries. Any entry may be asked what can be
 * done to it. The changes are logged and unchecked, and the caller rolls a failure back.
 */
#ifndef AMLFS_TREE_LOGIC_CHANGE_H
#define AMLFS_TREE_LOGIC_CHANGE_H

#include "amlfs/tree/tree.h"

/* Whether a new file of this name would add an item. In a draft folder, its .meta does. */
bool logic_can_add_file(struct tree *tree, struct entry *directory, const char *name);
/* Add that item, with the lines of `text`. With `unfinished`, more may follow. */
int logic_add_file(struct tree *tree, struct entry *directory, const char *name, const char *text,
		   bool unfinished, struct diag *why);

/* Whether a new folder of this name would be a group, such as "steps", that takes items. */
bool logic_can_add_group(struct tree *tree, struct entry *directory, const char *name);
/* Whether a new folder would be the draft of an item, such as a model. */
bool logic_can_add_folder(struct tree *tree, struct entry *directory);
/* Let a folder show in `directory` even while the model does not have it, or end that. */
void logic_keep_folder(struct tree *tree, struct entry *directory, const char *name, bool is_kept);
/* Whether the folder shows for that reason alone. */
bool logic_is_only_kept(const struct entry *folder);
/* Whether it is the folder of a group, with or without items. */
bool logic_is_group(struct tree *tree, struct entry *folder);

/* A group is removed by removing all its items. */
bool logic_can_remove(struct tree *tree, struct entry *entry);
int logic_remove(struct tree *tree, struct entry *entry, struct diag *why);

bool logic_can_rename(struct tree *tree, struct entry *entry);
int logic_rename(struct tree *tree, struct entry *entry, const char *name, struct diag *why);
/* Once that stands, let the old entry be the one that has the new name. */
void logic_carry(struct tree *tree, struct entry *entry, const char *name);

#endif
