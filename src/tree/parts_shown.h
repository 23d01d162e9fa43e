/* Which files the tree shows and which interfaces name them, kept up to date edit by edit. */
#ifndef AMLFS_TREE_PARTS_SHOWN_H
#define AMLFS_TREE_PARTS_SHOWN_H

#include "amlfs/tree/tree.h"

/* How far something that is derived from refURIs has followed the edits. Zeroed: not at all. */
struct uri_reader {
	uint64_t era, revision;
	size_t position;
};

struct shown_parts {
	/* The interfaces that edits have touched in this era. In a new era, all is found afresh. */
	struct list touched;
	uint64_t era, documents_state;

	struct uri_reader parts_reader;
	size_t toggled_count; /* as much of store_toggled_parts() has been followed */
	struct list parts;    /* by path */
	struct map paths;     /* by part: the path that it had when it was entered */
	struct map targets;   /* by interface: the part that it names */
	struct map referrers; /* by part: lists of the interfaces that name it */
	struct map aliased;   /* the set of parts that are shown because of an alias */
	struct list news;     /* the parts that came or went, and that @files has yet to follow */
	uint64_t files_version, logic_version;
	bool has_covered_file; /* another entry of @files has the name of a part */
	bool is_out_of_order;  /* a file has been appended to its folder */

	struct uri_reader users_reader;
	struct map used_items; /* by interface: the logic item that it names */
};

static inline bool part_is_caex(const struct part *part)
{
	const struct document *document = part->user;

	return document && document->version;
}

/* Which interfaces may name another file or logic item than they did. */
void uris_watch(struct tree *tree, const struct xml_change *change);
void uris_touch(struct tree *tree, const struct xml_node *interface);
void uris_begin_era(struct tree *tree);
/*
 * Append the interfaces that `reader` has yet to look at. If it must forget what it knows, these
 * are all that have a refURI, and the result is true.
 */
bool uris_read(struct tree *tree, struct uri_reader *reader, struct list *interfaces);
/* Whether the interface is in the project, and has a refURI. */
bool uris_count(const struct xml_node *interface);

NEVER_NULL struct shown_parts *shown_parts_new(void);
void shown_parts_free(struct shown_parts *shown);
NEVER_NULL struct shown_parts *shown_parts_update(struct tree *tree);
/* What refURIs name, and what a container holds or an alias names that is not CAEX; by path. */
const struct list *shown_parts(struct tree *tree);
bool part_is_shown(struct tree *tree, const struct part *part);

/* parts.c */
/* Have @files filled afresh at the next look. */
void parts_outdate_files(struct tree *tree);
/* `directory` is about to be listed. */
void parts_put_in_order(struct tree *tree, struct entry *directory);

#endif
