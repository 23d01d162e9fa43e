/*
 * The entries of an archive as parts, each under a clean path of its own.
 *
 * Names are decoded and split at either kind of slash. Empty and "." components
 * are dropped, and one that would mislead stays encoded ("%2E%2E", "a%2Fb").
 * A file whose path is taken, by a file or a folder, gets "~2", "~3" and so on.
 */
#ifndef AMLFS_STORE_PART_INDEX_H
#define AMLFS_STORE_PART_INDEX_H

#include "amlfs/base/map.h"
#include "amlfs/store/store.h"
#include "amlfs/zip/archive.h"

#define CONTENT_TYPES_PATH "[Content_Types].xml"
#define NO_ENTRY SIZE_MAX

enum {
	FOLDER_DEPTH = 64 /* components past this many are joined into one name */
};

struct packed_part {
	struct part part; /* first, so that a part leads to its entry */
	size_t entry;	  /* its index in the archive */
	bool bookkeeping; /* OPC's content types or relationships */
};

struct part_index {
	struct list parts;	   /* struct part, but for bookkeeping; in the archive's order */
	struct list relationships; /* struct part: the .rels files */
	struct list bookkeeping;   /* struct part: those, and the content types */
	struct map by_path, by_folded_path;
	struct arena arena;
};

/* Fill the zeroed `index`. `label` is that of the archive. */
void part_index_build(struct part_index *index, const struct archive *archive, const char *label);
void part_index_release(struct part_index *index);

/* The part that the URI path `path` means in the part at `from`, or NULL. Never bookkeeping. */
struct part *part_index_resolve(const struct part_index *index, const char *from, const char *path);

static inline size_t part_entry(const struct part *part)
{
	return ((const struct packed_part *)part)->entry;
}

#endif
