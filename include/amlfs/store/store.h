/*
 * Where a project's files live: a folder, or a zip container (an OPC package or
 * a Module Type Package). Which it is, is told from the content of the file.
 *
 * The store knows nothing of CAEX. It finds files ("parts") from the references
 * that documents hold, reads them, and saves them atomically. It never touches
 * the network, and a container never reaches the host's files.
 *
 * One thread at a time may be in store_save() while one other calls the rest.
 */
#ifndef AMLFS_STORE_STORE_H
#define AMLFS_STORE_STORE_H

#include <sys/stat.h>

#include <sys/types.h>

#include "amlfs/base/diag.h"
#include "amlfs/base/list.h"
#include "amlfs/store/fingerprint.h"

struct overlay;
struct store;

/* One file. There is one part for each file, however it was referred to; the store owns it. */
struct part {
	/* From the project's folder or the package root: decoded, with '/', maybe leading "../". */
	const char *path;
	/* For messages: the path as the user would type it, or "plant.amlx/doc/part.aml". */
	const char *label;
	_Atomic uint64_t size; /* as last found, read or saved */
	/*
	 * It lies outside the project's folder, through ".." or a symlink. Such a part
	 * may be shown only if it parses as CAEX or logic, and is never written.
	 */
	bool outside;
	/* Why a referenced file could not be replaced when it was read, or NULL. */
	const char *obstacle;
	/*
	 * The file that holds it, if a reference has led into a container; else NULL. Its path then
	 * goes on from that file's, as in "vendor.amlx/logo.png", and it is never written.
	 */
	struct part *container;
	bool is_absent;	    /* it has been removed from its project, or replaced */
	bool holds_library; /* set by the layer that reads it as CAEX */
	void *user;	    /* free for the layers above */
};

#define PART_IS_NESTED "it lies in a container that the project only refers to"

/* Whether `part` is `file`, or lies in that container at any depth. */
static inline bool part_is_within(const struct part *part, const struct part *file)
{
	while (part && part != file)
		part = part->container;
	return part != NULL;
}

struct store_options {
	const char *root;	/* the project's folder, if wider than that of the file given */
	const char *mountpoint; /* absolute and real; the store never looks through it */
	bool standalone;	/* read nothing but the file given */
	/* Read its file and not the path given, which only names it; see overlay.h. */
	struct overlay *overlay;
	/* Open that store's file again, as it was opened; the rest is then ignored. */
	const struct store *same_as;
};

/*
 * Open the project at `path`, before anything is mounted. `options` may be NULL.
 * Messages begin "PATH:". On failure `*opened` is NULL.
 */
int store_open(const char *path, const struct store_options *options, struct store **opened,
	       struct diag *why);
void store_free(struct store *store);

bool store_is_container(const struct store *store);
/* The absolute, real path of the file given; for a pipe or an overlay, the path as given. */
const char *store_path(const struct store *store);
/* Its status as of opening or of the last save. */
const struct stat *store_status(const struct store *store);
/*
 * A descriptor for *at() calls in its folder, even under a mount; -1 for a
 * pipe or an overlay. Not to be closed.
 */
int store_home(const struct store *store);
/* Why the project cannot be written (permissions, a signed package), or NULL if it can. */
const char *store_read_only_reason(const struct store *store);

/*
 * The entry points (struct part), at least one: the file given; or a package's
 * root documents, then its libraries; or, where it names none, Manifest.aml, or
 * else its parts that begin like CAEX.
 */
const struct list *store_entry_points(const struct store *store);
/* A container's parts (struct part) but for OPC's own bookkeeping. Empty for a folder. */
const struct list *store_parts(const struct store *store);

/*
 * The regular file that `reference` (a refURI or an ExternalReference's Path, any
 * fragment ignored) means when it stands in `from`, or NULL. Resolution is
 * lenient about file: URIs, backslashes, quotes, percent-encoding and letter case.
 * A reference with no path, such as "#id", means no file. A path may go on into a container, as
 * in "vendor.amlx/doc/a.aml". No reference leads out of one.
 */
struct part *store_resolve(struct store *store, const struct part *from, const char *reference);
/*
 * Look into `file`, if it is a container. `*root` becomes its root document, or NULL if it is no
 * container or cannot be opened. The latter fails, with a message that does not name the file.
 */
int store_enter(struct store *store, struct part *file, struct part **root, struct diag *why);
/* Whether any container has been looked into. */
bool store_has_entered(const struct store *store);
/* The parts (struct part) of the container that some part names as its own. */
const struct list *store_parts_in(const struct store *store, const struct part *container);
/* The container that `reference` goes on into, if that cannot be opened; else NULL. */
struct part *store_closed_container(struct store *store, const struct part *from,
				    const char *reference);
/* Append the reference from the part at `from` to that at `to`, escaped as its zip entry is. */
void store_add_reference(struct buffer *out, struct store *store, const char *from, const char *to);

/* Append the whole part, or fail with EFBIG past LIMIT_DOCUMENT_SIZE. Messages begin "LABEL:". */
int store_read(struct store *store, struct part *part, struct buffer *out, struct diag *why);
/* Like pread(2), but returns -errno. Reading a part from start to end takes linear time. */
ssize_t store_read_at(struct store *store, struct part *part, void *bytes, size_t size,
		      uint64_t offset);

struct part_content {
	struct part *part;
	struct rope content;
};

/*
 * Save new content for parts that store_read() has read. A file whose bytes would
 * not change is left alone. A container's other parts are carried over untouched,
 * and it gets its first bytes back when all its parts have. Fails with ESTALE,
 * writing nothing, if another program has changed a file since we first read
 * or last wrote it. No part may be named twice.
 */
int store_save(struct store *store, const struct part_content *contents, size_t count,
	       struct diag *why);
/* That of a part's content as it was first read or last saved; none if it has a container. */
struct fingerprint store_fingerprint(const struct store *store, const struct part *part);

/* None of the following may be called during a save. */

/* A container's content types and relationships (struct part), which store_read() can read. */
const struct list *store_bookkeeping(const struct store *store);
/* The name of the zip entry that holds a container's part. */
const char *store_entry_name(const struct store *store, const struct part *part);

/* Replaces or removes a part of a container, or adds one. */
struct part_change {
	const struct part *part;    /* NULL to add one */
	const char *entry_name;	    /* of the one to add */
	const struct rope *content; /* NULL to remove it */
};

/*
 * Put a container's file, as it would be after these changes, into the empty `out`. The store
 * itself stays as it is. Other parts keep their packed bytes and their headers.
 * Content types and relationships are the caller's to change. A changed layout
 * (see below) is made too, with its own bookkeeping; `changes` may then only replace content.
 */
int store_repack(struct store *store, const struct part_change *changes, size_t count,
		 struct buffer *out, struct diag *why);

/*
 * The layout of a container: which parts it has, and where. A change shows at once, is logged, and
 * reaches the file, with content types and relationships, at the next store_save(). Paths must
 * be fit for it: see part_name.h. In a folder, parts only come and go: none moves or is replaced.
 */
struct part *store_part_at(const struct store *store, const char *path);
/* Make a new part. It takes the place of one that has that path. */
int store_put(struct store *store, const char *path, const struct buffer *content,
	      struct part **made, struct diag *why);
/* Move a part to a free path, or with NULL remove it. */
void store_place(struct store *store, struct part *part, const char *path);
/* False if no part is in the way of `path`, as part_name_clash() means it. Needs no search. */
bool store_may_clash(struct store *store, const char *path, bool is_folder);
/* A container's parts (struct part), once for each time that one came, went or moved. It only
 * grows. */
const struct list *store_toggled_parts(const struct store *store);
/* A mark to return to. */
size_t store_layout_mark(const struct store *store);
/* As their namesakes for an xml_log. */
void store_layout_suspend(struct store *store, size_t mark);
void store_layout_resume(struct store *store, size_t mark);
/* Forget the changes that are suspended. */
void store_layout_forget(struct store *store, size_t mark);
/* The bytes of overwritten parts that are kept only to take back the changes since `mark`. */
uint64_t store_layout_replaced_size(const struct store *store, size_t mark);
/* Free those of the change at `index`. It must never be taken back. */
void store_layout_seal(struct store *store, size_t index);
/* Append the parts whose files the next two would make or remove. */
void store_list_pending_files(const struct store *store, struct list *parts);
/* Before a folder's documents are saved: make its new files, all or none, and overwrite nothing. */
int store_write_new_files(struct store *store, struct diag *why);
/* After they are saved: remove the files of absent parts, unless another program has changed them.
 */
void store_remove_old_files(struct store *store);
/* Remove the temporary file that a killed save has left where it was making `path`. */
void store_clean_up(struct store *store, const char *path);

/* Whether another program has changed a file that has been found, or made one that was missed. */
bool store_has_changed(struct store *store);
/*
 * Add the folders of those files to an inotify instance, and return the highest watch descriptor.
 * Returns 0 at once if no file has been found since the last call.
 */
int store_watch(struct store *store, int inotify);
/* Have the next store_watch() add all folders again: some may have been made anew. */
void store_forget_watches(struct store *store);

enum home_state {
	HOME_IN_PLACE,
	HOME_GONE,    /* its path leads to no such file; a folder that has moved goes on serving */
	HOME_REPLACED /* its path leads to a file in another folder */
};

/* What has become of the place of the file given. */
enum home_state store_home_state(const struct store *store);
/* Go on in the folder that has replaced it. No save may be under way. */
void store_move_home(struct store *store);
/*
 * From now on, save each file beside itself as NAME.conflict.EXT, or with a
 * number if that exists. If the first such save fails, this is taken back.
 */
void store_divert(struct store *store);
/* Append the paths, to be freed, of those that have been saved so. */
void store_list_diverted(const struct store *store, struct list *paths);

#endif
