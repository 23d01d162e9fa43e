/*
 * Which parts a container has now, and where, as against its archive as first read. A part's
 * content is never exchanged here: another part takes its place. So a log can take all back.
 */
#ifndef AMLFS_STORE_LAYOUT_H
#define AMLFS_STORE_LAYOUT_H

#include "part_index.h"
#include "path_census.h"

/* The content of a part that the archive does not have. */
struct body {
	struct buffer bytes;
	struct packed packed;
	struct fingerprint print;
	bool is_dropped; /* only the print is left */
};

struct added_part {
	struct packed_part packed; /* first; its entry is NO_ENTRY */
	size_t inherited;	   /* the entry whose place it has taken, or NO_ENTRY */
	size_t rank;		   /* its index in `all` */
	struct body *body;
	bool was_removed; /* at some time, so more than the log may bring it back */
};

/* Zeroed but for `index` and `label`. */
struct layout {
	struct part_index *index;
	const char *label;
	struct list all;     /* struct part, the absent ones too; empty until the first change */
	struct list toggled; /* see store_toggled_parts() */
	struct path_census census; /* of the present parts; filled with `all` */
	struct layout_change *changes;
	size_t count, capacity;
};

/* Even after a failure, `*made` is to be freed. */
int body_new(const struct rope *content, struct body **made, struct diag *why);
void body_free(struct body *body);

static inline struct added_part *part_added(const struct part *part)
{
	return part_entry(part) == NO_ENTRY ? (struct added_part *)part : NULL;
}

void layout_release(struct layout *layout);
/* These keep the promises of their namesakes in store.h. */
int layout_put(struct layout *layout, const char *path, const struct buffer *content,
	       struct part **made, struct diag *why);
void layout_place(struct layout *layout, struct part *part, const char *path);
bool layout_may_clash(struct layout *layout, const char *path, bool is_folder);
void layout_toggle(struct layout *layout, size_t index);
uint64_t layout_replaced_size(const struct layout *layout, size_t mark);
void layout_seal(struct layout *layout, size_t index);

/*
 * Put `bytes`, an archive with the entries of the first, into the empty `out` in this layout.
 * `bodies`, by part, stand in for those that added parts have.
 */
int layout_apply(const struct layout *layout, const struct map *bodies, const struct buffer *bytes,
		 struct buffer *out, struct diag *why);

#endif
