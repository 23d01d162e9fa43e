/*
 * Entries that are not CAEX objects. A provided directory is filled afresh after
 * each change to the project; a child that is offered again under its name stays
 * the same entry. An object's directory can also be given extra entries directly.
 */
#ifndef AMLFS_TREE_PROVIDER_H
#define AMLFS_TREE_PROVIDER_H

#include "amlfs/tree/tree.h"

struct provider {
	enum entry_form form;
	/* A directory: offer its children, with tree_offer(). May be NULL. */
	void (*fill)(struct tree *tree, struct entry *directory);
	/* May be NULL. While it gives the same number, which is not 0, nothing is filled afresh. */
	uint64_t (*version)(struct tree *tree, struct entry *directory);
	/* A file or symlink: append its content or target. */
	void (*read)(struct tree *tree, struct entry *entry, struct buffer *out);
	const char *read_only_reason; /* for the refusal of a write; may be NULL */
	bool hidden_when_empty;
	bool unlisted_when_empty; /* but it can be looked up, and so filled */
	/* Its entries are put there by tree_show(), and stay when their directory is filled afresh.
	 */
	bool is_guest;
	/*
	 * A file that can be written: make the logged changes that `text` asks for. With
	 * `unfinished`, more of the text may follow. The caller rolls a failure back.
	 */
	int (*write)(struct tree *tree, struct entry *entry, const char *text, bool unfinished,
		     struct diag *why);
};

/* A directory whose parent's fill offers its children too. */
extern const struct provider plain_folder;

/* While filling: the child with this entry name, or NULL if the name has been offered already. */
struct entry *tree_offer(struct tree *tree, struct entry *directory, const char *name,
			 const struct provider *provider, void *data);
/* The same for any `text`, escaped and numbered as a CAEX name is, and followed by `suffix`. */
NEVER_NULL struct entry *tree_offer_named(struct tree *tree, struct entry *directory,
					  const char *text, const char *suffix,
					  const struct provider *provider, void *data);
/* The plain folder with this entry name, offered now unless it has been already. */
struct entry *tree_offer_folder(struct tree *tree, struct entry *directory, const char *name);

/* A provided entry that is shown nowhere yet. */
NEVER_NULL struct entry *tree_new_provided(struct tree *tree, const struct provider *provider,
					   void *data);
/* Show `entry` under a name that is free. In a provided directory, only a guest stays. */
void tree_show(struct tree *tree, struct entry *entry, struct entry *directory, const char *name);
void tree_hide(struct tree *tree, struct entry *entry);
/* An entry that is no longer offered is to be used elsewhere: its old name must not find it. */
void directory_forget(struct tree *tree, struct entry *entry);

#endif
