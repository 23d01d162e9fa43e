/*
 * Files that come to a project's folder, or leave it. A change shows at once and is logged, so it
 * can be taken back. The functions keep the promises of their namesakes in store.h.
 */
#ifndef AMLFS_STORE_FOLDER_LAYOUT_H
#define AMLFS_STORE_FOLDER_LAYOUT_H

#include "folder.h"

struct part *folder_part_at(struct folder *folder, const char *path);
int folder_put(struct folder *folder, const char *path, const struct buffer *content,
	       struct part **made, struct diag *why);
/* Remove a part, or bring one that is absent back to its path. */
void folder_place(struct folder *folder, struct part *part);
size_t folder_layout_mark(const struct folder *folder);
void folder_layout_toggle(struct folder *folder, size_t index);
void folder_layout_forget(struct folder *folder, size_t mark);

void folder_list_pending_files(const struct folder *folder, struct list *parts);
int folder_write_new_files(struct folder *folder, struct diag *why);
void folder_remove_old_files(struct folder *folder);
void folder_clean_up(struct folder *folder, const char *path);

#endif
