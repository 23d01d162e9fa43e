/*
 * Putting a directory's small files into the kernel's cache before they are read. It is for a
 * read-only mount, which hears of no open and so cannot tell whether a file is being read.
 *
 * To store a page waits for a read of it, so the serving thread must not do that. Nor may the
 * notifier: the reply that ends the listing waits for the filler with the directory's lock. That
 * keeps the one who lists from reading the same pages meanwhile.
 */
#ifndef AMLFS_FUSE_FILLER_H
#define AMLFS_FUSE_FILLER_H

#include "request.h"

/* Store a file's whole content, and say whether that worked. It waits for the pages' locks. */
bool fill_cache(struct fuse_session *fuse, fuse_ino_t id, struct rope_piece content);

NEVER_NULL struct filler *filler_new(struct fuse_session *fuse);
/* Requests must have been served until filler_is_idle(). */
void filler_free(struct filler *filler);
bool filler_is_idle(struct filler *filler);

/* Somebody reads files, so the next listings are worth filling. For find and ls they are not. */
void filler_note_read(struct filler *filler);
/* What it is storing now may be outdated. */
void filler_note_change(struct filler *filler);
/* Send the empty reply that ends the listing, after storing its files if that is worth it. */
void filler_end_listing(struct filler *filler, fuse_req_t request, const struct listing *listing);

#endif
