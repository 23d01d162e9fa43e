/* Private to the layer: what its files share. */
#ifndef AMLFS_TREE_INTERNAL_H
#define AMLFS_TREE_INTERNAL_H

#include "amlfs/authoring/author.h"
#include "amlfs/tree/face.h"
#include "amlfs/tree/parts.h"
#include "amlfs/tree/provider.h"

struct directory {
	struct map names;   /* the entries that are shown */
	struct list extras; /* those among them that no child node stands for, in order */
	struct map ranks;   /* the highest rank given so far, by the hash of name and suffix */
	struct list kept;   /* of a logic folder: the names given to logic_keep_folder() */
	struct entry *meta;
	uint64_t version;  /* what its provider gave when it was filled, or 0 */
	uint64_t revision; /* provided: the tree's, when it was filled */
};

/* directory.c */
NEVER_NULL struct entry *entry_new(struct tree *tree, enum entry_type type, enum entry_form form,
				   struct xml_node *node);
/* The directory's bookkeeping, filled if this is the first look or the project has changed. */
NEVER_NULL struct directory *directory_open(struct tree *tree, struct entry *entry);
/* Show an entry that a child node stands for. `name` must live as long as the tree. */
void directory_place(struct tree *tree, struct entry *entry, struct entry *parent,
		     const char *name);
unsigned directory_highest_rank(const struct directory *directory, const char *name,
				const char *suffix);
void directory_note_rank(struct directory *directory, const char *name, const char *suffix,
			 unsigned rank);
/* Have a provided directory filled afresh. */
void directory_outdate(struct tree *tree, struct entry *entry);
void directory_free(struct directory *directory);
void tree_report_change(const struct tree *tree, struct entry *entry);

/* face.c */
bool node_has_face(const struct xml_node *node);
void faces_populate(struct tree *tree, struct entry *directory);
/* The two halves of bringing a node's entries up to date; all withdraw before any shows. */
void face_withdraw(struct tree *tree, struct xml_node *node);
void face_show(struct tree *tree, struct xml_node *node);
/* The directory in which the node belongs, if that exists yet. */
struct entry *face_home(const struct xml_node *node);

/* sync.c */
void tree_watch(void *context, const struct xml_change *change);
void touch_alias_users(struct tree *tree, const struct xml_node *root);

/* parts.c */
void parts_add_folders(struct tree *tree);
struct entry *parts_document_entry(struct tree *tree, const struct document *document);
struct entry *parts_logic_entry(struct tree *tree, const struct part *part);

/* logic.c */
extern const struct provider logic_document_folder;

/* logic_write.c */
/* The author of a record or a model's folder, or NULL. `item` may be NULL. */
const struct author *logic_author(const struct logic_item *item);
/* The logic document in which the entry lies, or NULL. */
struct part *logic_part_of(const struct entry *entry);
/* For a change to the model in which `entry` lies. */
struct authoring logic_authoring(struct tree *tree, const struct entry *entry, bool unfinished);

struct logic_lines {
	struct list fields; /* struct logic_field */
	struct arena strings;
};

/* Those that say where an item is used are left out. */
int logic_lines_parse(struct logic_lines *lines, const char *text, struct diag *why);
void logic_lines_release(struct logic_lines *lines);
/* The `write` of a provider whose data is a logic item with an author or an editor. */
int logic_write(struct tree *tree, struct entry *entry, const char *text, bool unfinished,
		struct diag *why);

#endif
