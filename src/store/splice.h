/*
 * Replacing the content of zip entries while every other byte stays.
 *
 * libzip would write all headers anew: it passes times through the local time
 * zone, respells names and drops extra fields. Here only the checksums, sizes and
 * offsets that must change are patched. The records are those of PKWARE's APPNOTE.
 */
#ifndef AMLFS_STORE_SPLICE_H
#define AMLFS_STORE_SPLICE_H

#include "archive.h"

/* Where the records of an archive lie. It never changes once made. */
struct splicer;

/*
 * Map `bytes`, which must outlive the result and which libzip has read as `archive`.
 * NULL if they cannot be spliced safely: entries overlap, or libzip sees other ones.
 */
struct splicer *splicer_new(const struct buffer *bytes, const struct archive *archive);
void splicer_free(struct splicer *splicer);

/*
 * Put the archive into the empty `out`, with the content `replacements[i]` for each
 * entry i where that is not NULL. The result is sound only if it is below 4 GiB.
 */
void splicer_write(const struct splicer *splicer, const struct packed *const *replacements,
		   struct buffer *out);

#endif
