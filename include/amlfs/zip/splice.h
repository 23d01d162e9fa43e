/*
 * Replacing, renaming, dropping and adding zip entries while every other byte stays.
 *
 * libzip would write all headers anew: it passes times through the local time
 * zone, respells names and drops extra fields. Here only the checksums, sizes and
 * offsets that must change are patched. The records are those of PKWARE's APPNOTE.
 */
#ifndef AMLFS_ZIP_SPLICE_H
#define AMLFS_ZIP_SPLICE_H

#include "amlfs/base/list.h"
#include "amlfs/zip/archive.h"

/* Where the records of an archive lie. It never changes once made. */
struct splicer;

/*
 * Map `bytes`, which must outlive the result and which libzip has read as `archive`.
 * NULL if they cannot be spliced safely: entries overlap, or libzip sees other ones.
 */
struct splicer *splicer_new(const struct buffer *bytes, const struct archive *archive);
void splicer_free(struct splicer *splicer);

/* A new entry. It is dated 1980, the earliest that zip can say. */
struct addition {
	const char *name; /* in UTF-8 */
	const struct packed *content;
};

struct reshaping {
	bool *dropped;	       /* by entry */
	const char **names;    /* by entry: its new name, in ASCII, or NULL */
	struct list additions; /* struct addition; they come last */
};

/*
 * Put the archive into the empty `out`, with the content `replacements[i]` for each entry i where
 * that is not NULL. `shape` may be NULL. The result is sound only if it is below 4 GiB and has
 * at most 65535 entries.
 */
void splicer_write(const struct splicer *splicer, const struct packed *const *replacements,
		   const struct reshaping *shape, struct buffer *out);
/* The same for an archive of nothing but `additions`. */
void splicer_write_new(const struct list *additions, struct buffer *out);

/* Adds the entry `name`; or, if that is NULL, removes the one at `index`. */
struct archive_change {
	const char *name;
	const struct rope *content;
	size_t index;
};

/* Splice these changes into the archive in `bytes`. After a failure they hold no archive. */
int archive_rewrite(struct buffer *bytes, const struct archive_change *changes, size_t count,
		    struct diag *why);

#endif
