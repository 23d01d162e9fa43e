/*
 * Adding, replacing, moving and removing the parts of a container, with its content types and
 * relationships kept right. All other bytes stay, and nothing depends on the time.
 */
#ifndef AMLFS_STORE_REARRANGE_H
#define AMLFS_STORE_REARRANGE_H

#include "part_index.h"
#include "part_type.h"

/* What becomes of one part. */
struct fate {
	size_t entry;		      /* NO_ENTRY for a new one */
	const char *path;	      /* NULL to remove it */
	const struct packed *content; /* NULL to keep it */
	enum part_kind kind;	      /* of a new one */
};

/* A container, and the changes to it. */
struct rearrangement {
	struct archive *archive;
	struct part_index index;
	struct list fates;   /* struct fate */
	struct map by_entry; /* the same, but for new ones */
	struct list packed;  /* struct packed, which it owns */
	struct arena arena;
};

/* Begin in the zeroed `plan`. `bytes` must outlive it. Messages do not name the archive. */
int rearrangement_open(struct rearrangement *plan, const struct buffer *bytes, struct diag *why);
void rearrangement_release(struct rearrangement *plan);

/* No entry may have two. */
void rearrangement_add(struct rearrangement *plan, struct fate fate);
/* The same, with `content` compressed for it. */
int rearrangement_add_content(struct rearrangement *plan, struct fate fate,
			      const struct rope *content, struct diag *why);
/* Put the container that was opened as `bytes`, with the changes, into the empty `out`. */
int rearrangement_write(struct rearrangement *plan, const struct buffer *bytes, struct buffer *out,
			struct diag *why);

/* bookkeeping.c: add the fates of the content types and relationships, given all others. */
int bookkeeping_follow(struct rearrangement *plan, struct diag *why);

#endif
