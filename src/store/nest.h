/*
 * The containers that references lead into, such as a vendor's .amlx. Each is a file of the store
 * or a part of another such container. It is read once and never written, and no reference in it
 * leads out of it. The functions keep the promises of their namesakes in store.h.
 */
#ifndef AMLFS_STORE_NEST_H
#define AMLFS_STORE_NEST_H

#include "amlfs/base/map.h"
#include "amlfs/store/store.h"

struct nest;

/* Starts zeroed. */
struct nests {
	struct map by_file; /* struct part -> struct nest */
	struct list all;    /* struct nest, each after the one that holds it */
	uint64_t unpacked;  /* the size of all their parts */
};

void nests_release(struct nests *nests);

/* The nest of a container, or NULL if none has been added. */
struct nest *nests_find(const struct nests *nests, const struct part *file);
/*
 * Add the container `file`, and take its `bytes`. `taken` is how much of the limit on unpacked size
 * is used outside the nests. One that cannot be opened is added too, and has a fault.
 */
NEVER_NULL struct nest *nests_add(struct nests *nests, struct part *file, struct buffer *bytes,
				  uint64_t taken);
/* Let the parts follow their containers, when those may have moved, gone or come back. */
void nests_follow(struct nests *nests);

/* Why it cannot be opened, or NULL. It has no parts then. */
const struct diag *nest_fault(const struct nest *nest);
struct part *nest_root(const struct nest *nest);
const struct list *nest_parts(const struct nest *nest);
/* `path` is that of a parsed URI. Without `from`, it starts at the container's root. */
struct part *nest_resolve(const struct nest *nest, const struct part *from, const char *path);
int nest_read(struct nest *nest, const struct part *part, struct buffer *out, struct diag *why);
ssize_t nest_read_at(struct nest *nest, const struct part *part, void *bytes, size_t size,
		     uint64_t offset);

#endif
