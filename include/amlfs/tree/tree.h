/*
 * A project as directories, files and symlinks. Mounting, exporting and dumping
 * all walk this, so they cannot disagree.
 *
 * Entries are made when their directory is first looked into, and live as long
 * as the tree: one that has gone is merely no longer shown. After the project
 * has changed, call tree_sync() before looking again.
 */
#ifndef AMLFS_TREE_TREE_H
#define AMLFS_TREE_TREE_H

#include <time.h>

#include "amlfs/formats/target.h"

enum entry_form {
	FORM_FILE,
	FORM_DIRECTORY,
	FORM_SYMLINK
};

enum entry_type {
	ENTRY_OBJECT,	 /* the directory of a document, object or role: its members */
	ENTRY_LIBRARIES, /* @roles and its like */
	ENTRY_VALUE,
	ENTRY_RECORD, /* an interface or a link */
	ENTRY_META,
	ENTRY_MIRROR,
	ENTRY_TARGET,	/* X.logic or X.file */
	ENTRY_PART,	/* a file of the store, as bytes; `data` is the part */
	ENTRY_PROVIDED, /* its `provider` says what it holds: see provider.h */
};

struct entry {
	const char *name;
	struct entry *parent; /* where it is shown, or last was */
	struct xml_node *node;
	const struct provider *provider;
	void *data;
	struct directory *directory; /* private: what it lists */
	void *user;		     /* free for the layers above */
	uint32_t serial;	     /* siblings of one kind get theirs in document order */
	uint8_t type, form;
	/* Each member is a uint8_t, so that any of them can copy or clear the others. */
	union {
		uint8_t library_kind;  /* of ENTRY_LIBRARIES */
		uint8_t suffix;	       /* of ENTRY_TARGET */
		uint8_t network_layer; /* of the .meta in the view of a network */
		uint8_t is_held;       /* of ENTRY_META: it exists even if it is empty */
	};
	bool shown : 1;
	bool unlisted : 1; /* it can be looked up, but no listing has it */
};

/* Told by tree_sync() what has happened to entries. */
struct tree_listener {
	void (*changed)(void *context, struct entry *entry);
	/* It is about to lose its name in its parent. */
	void (*vanishing)(void *context, struct entry *entry);
	void *context;
};

struct tree {
	struct project *project;
	struct logic_shelf shelf;
	struct entry *root;
	struct arena arena;
	uint64_t revision;	  /* grows with every change */
	uint64_t record_revision; /* grows with every change that a record or symlink might show */
	struct tree_listener listener;
	/* Private. */
	uint32_t entry_count;
	struct entry *documents, *logic, *files;
	const struct provider *used_by, *effective; /* NULL until views_enable_used_by() */
	struct list directories, unsynced;
	struct map unsynced_set;
	struct map numbered_stems; /* by their hashes */
	struct list kept_folders, kept_document_folders;
	struct shown_parts *shown;
	struct map users;
	struct buffer findings;
	uint64_t findings_revision;
};

/*
 * Open the project at `path` and make its tree. The root of a logic document that is given by
 * itself is a provided directory, and has no node. On failure `*tree` is NULL.
 */
int tree_open(const char *path, const struct store_options *options, struct tree **tree,
	      struct diag *why);
/* The same with project_open_copy(). */
int tree_open_copy(const struct tree *original, struct tree **tree, struct diag *why);
/* Frees the project too. */
void tree_free(struct tree *tree);

/* Bring the entries into line with the project. */
void tree_sync(struct tree *tree);
/*
 * `tree` is of a later version of the project than `old`. Give its entries the names that `old` has
 * shown, where the document alone does not tell them: the numbers of namesakes, spellings as
 * they were typed, and empty .d directories. Only directories that have a `user` count.
 */
void tree_keep_names(struct tree *tree, const struct tree *old);

struct entry *tree_lookup(struct tree *tree, struct entry *directory, const char *name);
/* Append a directory's entries, in document order. */
void tree_list(struct tree *tree, struct entry *directory, struct list *entries);
/* Whether the entry, and each directory above it, is still there. */
bool tree_is_live(struct tree *tree, struct entry *entry);

/* Append a file's content or a symlink's target. Only an ENTRY_PART can fail. */
int tree_read(struct tree *tree, struct entry *entry, struct buffer *out, struct diag *why);
/* The part whose bytes a file shows as they are stored, to be read piecemeal; else NULL. */
struct part *tree_stored_part(const struct entry *entry);

/* The entry that stands for a node, or for the nearest ancestor that has one; else NULL. */
struct entry *tree_entry_of(struct tree *tree, const struct xml_node *node);
/* The entry that an interface's refURI leads to, or NULL. */
struct entry *tree_target_entry(struct tree *tree, const struct xml_node *interface);
/* The part of a logic model that an entry shows, or NULL. `entry` may be NULL. */
struct logic_item *tree_logic_item(const struct entry *entry);
/*
 * Follow `path` from the directory `from`, or from the root if it begins with "/".
 * Symlinks are followed, except at the end. If it leads nowhere, returns NULL, and
 * `*missing` tells whether that is because a name is not there.
 */
struct entry *tree_follow(struct tree *tree, struct entry *from, const char *path, bool *missing);
/* The same from the root, for a path that a user gave. A slash at its end follows a symlink. */
struct entry *tree_find(struct tree *tree, const char *path);

/* Append the path from the root, without a leading slash; "." for the root. */
void entry_add_path(struct buffer *out, const struct entry *entry);
/* Append the path that leads from the directory `from` to `to`. */
void entry_add_relative(struct buffer *out, const struct entry *from, const struct entry *to);
/* Whether `entry` is `top` or lies below it. */
bool entry_contains(const struct entry *top, const struct entry *entry);

#endif
