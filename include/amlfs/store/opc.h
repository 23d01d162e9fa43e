/* What a container says of itself under the Open Packaging Conventions, for judging it. */
#ifndef AMLFS_STORE_OPC_H
#define AMLFS_STORE_OPC_H

#include "amlfs/base/arena.h"
#include "amlfs/base/map.h"
#include "amlfs/store/store.h"

struct opc_relationship {
	const char *source; /* the path of the .rels file */
	const char *type, *target;
	const struct part *part; /* the store's part at that target, or NULL */
};

/* Zeroed, it is empty. */
struct opc {
	bool has_content_types, has_root_relationships;
	struct list relationships; /* struct opc_relationship, but for external ones */
	struct list faults;	   /* for each piece of bookkeeping that cannot be read: why */
	/* Private. */
	struct map by_path, by_extension;
	struct arena arena;
};

/* Read it from the container's file as that is now. Fails if that was a pipe. */
int opc_read(struct opc *opc, struct store *store, struct diag *why);
void opc_release(struct opc *opc);

/* The content type that the container declares for `part`, or NULL. */
const char *opc_content_type(const struct opc *opc, const struct part *part);

/* Whether other tools take a file of this name for a container. */
bool opc_is_container_name(const char *path);

#endif
