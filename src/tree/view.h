/* Private to the layer: what the views share. */
#ifndef AMLFS_TREE_VIEW_H
#define AMLFS_TREE_VIEW_H

#include "amlfs/tree/provider.h"

/* Offer a symlink to `node` under an entry name of the view's own. Nothing if `node` is NULL. */
void view_link(struct tree *tree, struct entry *folder, const char *name, struct xml_node *node);
/* The same under any `text`, which is escaped and numbered. */
void view_link_named(struct tree *tree, struct entry *folder, const char *text,
		     struct xml_node *node);
/* Offer a plain folder for any `text`. */
NEVER_NULL struct entry *view_folder(struct tree *tree, struct entry *folder, const char *text);

extern const struct provider effective_view;

void view_fill_by_class(struct tree *tree, struct entry *view);
void view_fill_by_role(struct tree *tree, struct entry *view);
void view_fill_networks(struct tree *tree, struct entry *view);
void view_fill_interlocks(struct tree *tree, struct entry *view);
void view_fill_tasks(struct tree *tree, struct entry *view);

#endif
