/*
 * A container: the parts of the zip archive that is a folder's given file. The
 * archive is held as it was first read, and each save is derived from that.
 * The functions keep the promises of their namesakes in store.h.
 */
#ifndef AMLFS_STORE_PACKAGE_H
#define AMLFS_STORE_PACKAGE_H

#include "folder.h"
#include "layout.h"

struct package;

/* `folder` must outlive the package. Even after a failure, `*opened` is to be freed. */
int package_open(struct folder *folder, struct list *entry_points, struct package **opened,
		 struct diag *why);
void package_free(struct package *package);

struct layout *package_layout(struct package *package);
const struct list *package_parts(const struct package *package);
const struct list *package_bookkeeping(const struct package *package);
const char *package_entry_name(const struct package *package, const struct part *part);
/* The name of its zip entry, to be freed; NULL if the part is new or has moved. */
char *package_kept_name(struct package *package, const struct part *part);
const char *package_read_only_reason(const struct package *package);

/* `path` is that of a parsed URI. */
struct part *package_resolve(const struct package *package, const struct part *from,
			     const char *path);
int package_read(struct package *package, const struct part *part, struct buffer *out,
		 struct diag *why);
ssize_t package_read_at(struct package *package, const struct part *part, void *bytes, size_t size,
			uint64_t offset);
struct fingerprint package_fingerprint(struct package *package, const struct part *part);
int package_save(struct package *package, const struct part_content *contents, size_t count,
		 struct diag *why);
int package_repack(struct package *package, const struct part_change *changes, size_t count,
		   struct buffer *out, struct diag *why);

#endif
