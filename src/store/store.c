#include "amlfs/store/store.h"

#include "amlfs/base/text.h"
#include "amlfs/store/uri.h"
#include "folder_layout.h"
#include "nest.h"
#include "package.h"

struct store {
	struct folder *folder;
	struct package *package; /* NULL unless the file given is a container */
	struct list entry_points;
	struct nests nests;
	bool is_rearranged; /* its layout has changed at some time */
};

/* Every zip record begins with "PK", and no XML document does. */
static int open_content(struct store *store, struct diag *why)
{
	struct part *given = folder_given_part(store->folder);
	char magic[2] = { 0 };
	ssize_t got = folder_read_at(store->folder, given, magic, sizeof(magic), 0);

	if (got < 0)
		return diag_fail(why, (int)-got, "%s: %s", given->label, strerror((int)-got));
	if (memcmp(magic, "PK", sizeof(magic)) == 0)
		return package_open(store->folder, &store->entry_points, &store->package, why);
	list_add(&store->entry_points, given);
	return 0;
}

int store_open(const char *path, const struct store_options *options, struct store **opened,
	       struct diag *why)
{
	static const struct store_options defaults;
	struct store *store = xcalloc(1, sizeof(*store));
	int err = options && options->same_as
			  ? folder_reopen(options->same_as->folder, &store->folder, why)
			  : folder_open(path, options ? options : &defaults, &store->folder, why);

	err = err ? diag_prefix(why, "%s: ", path) : open_content(store, why);
	if (err)
		store_free(store);
	*opened = err ? NULL : store;
	return err;
}

void store_free(struct store *store)
{
	if (!store)
		return;
	nests_release(&store->nests);
	package_free(store->package);
	folder_free(store->folder);
	list_release(&store->entry_points);
	free(store);
}

bool store_is_container(const struct store *store)
{
	return store->package != NULL;
}

const char *store_path(const struct store *store)
{
	return folder_given_path(store->folder);
}

const struct stat *store_status(const struct store *store)
{
	return folder_status(store->folder);
}

int store_home(const struct store *store)
{
	return folder_home(store->folder);
}

const char *store_read_only_reason(const struct store *store)
{
	const char *reason = store->package ? package_read_only_reason(store->package) : NULL;

	return text_or(reason, folder_read_only_reason(store->folder));
}

const struct list *store_entry_points(const struct store *store)
{
	return &store->entry_points;
}

const struct list *store_parts(const struct store *store)
{
	static const struct list none;

	return store->package ? package_parts(store->package) : &none;
}

static struct nest *nest_around(const struct store *store, const struct part *part)
{
	return nests_find(&store->nests, part->container);
}

/* NULL if the file is no container, or cannot be read. */
static struct nest *enter(struct store *store, struct part *file)
{
	struct nest *known = nests_find(&store->nests, file);
	SCOPED(buffer) bytes = { 0 };
	char magic[4] = { 0 };
	struct diag unreported;
	uint64_t taken = 0;

	if (known)
		return known;
	store_read_at(store, file, magic, sizeof(magic), 0);
	if (memcmp(magic, "PK\3\4", sizeof(magic)) != 0 ||
	    store_read(store, file, &bytes, &unreported))
		return NULL;
	list_each (const struct part, part, store_parts(store))
		taken += part->size;
	return nests_add(&store->nests, file, &bytes, taken);
}

int store_enter(struct store *store, struct part *file, struct part **root, struct diag *why)
{
	const struct nest *nest = enter(store, file);

	*root = nest ? nest_root(nest) : NULL;
	if (!nest || *root)
		return 0;
	*why = *nest_fault(nest);
	return -why->code;
}

bool store_has_entered(const struct store *store)
{
	return store->nests.all.count != 0;
}

const struct list *store_parts_in(const struct store *store, const struct part *container)
{
	return nest_parts(nests_find(&store->nests, container));
}

/* Where a path starts: at `from`, or without that at the root of `nest`. */
struct origin {
	const struct nest *nest; /* NULL among the store's own files */
	const struct part *from;
};

static struct part *find_plain(struct store *store, struct origin origin, const char *path)
{
	if (origin.nest)
		return nest_resolve(origin.nest, origin.from, path);
	if (store->package)
		return package_resolve(store->package, origin.from, path);
	return folder_resolve(store->folder, origin.from, path);
}

/* `*closed` learns of a container on the way that cannot be opened. */
static struct part *find(struct store *store, struct origin origin, const char *path,
			 struct part **closed)
{
	struct part *part = find_plain(store, origin, path);

	if (part || !*path)
		return part;
	for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		SCOPED_STRING way = xstrndup(path, (size_t)(slash - path));
		struct part *file = find_plain(store, origin, way);
		const struct nest *nest = file ? enter(store, file) : NULL;

		if (!nest)
			continue;
		if (nest_fault(nest))
			*closed = file;
		return find(store, (struct origin){ .nest = nest }, slash + 1, closed);
	}
	return NULL;
}

static struct part *resolve(struct store *store, const struct part *from, const char *reference,
			    struct part **closed)
{
	SCOPED(uri) uri = { 0 };

	*closed = NULL;
	uri_parse(&uri, reference);
	if (uri.remote || !*uri.path)
		return NULL;
	return find(store, (struct origin){ nest_around(store, from), from }, uri.path, closed);
}

struct part *store_resolve(struct store *store, const struct part *from, const char *reference)
{
	struct part *closed;

	return resolve(store, from, reference, &closed);
}

struct part *store_closed_container(struct store *store, const struct part *from,
				    const char *reference)
{
	struct part *closed;

	resolve(store, from, reference, &closed);
	return closed;
}

int store_read(struct store *store, struct part *part, struct buffer *out, struct diag *why)
{
	if (part->container)
		return nest_read(nest_around(store, part), part, out, why);
	if (store->package)
		return package_read(store->package, part, out, why);
	return folder_read(store->folder, part, out, why);
}

ssize_t store_read_at(struct store *store, struct part *part, void *bytes, size_t size,
		      uint64_t offset)
{
	if (part->container)
		return nest_read_at(nest_around(store, part), part, bytes, size, offset);
	if (store->package)
		return package_read_at(store->package, part, bytes, size, offset);
	return folder_read_at(store->folder, part, bytes, size, offset);
}

int store_save(struct store *store, const struct part_content *contents, size_t count,
	       struct diag *why)
{
	const char *reason = store_read_only_reason(store);

	if (!count && !store->is_rearranged)
		return 0;
	if (reason)
		return diag_fail(why, EROFS, "%s: read-only: %s",
				 folder_given_part(store->folder)->label, reason);
	for (size_t i = 0; i < count; i++)
		if (contents[i].part->container)
			return diag_fail(why, EROFS, "%s: read-only: " PART_IS_NESTED,
					 contents[i].part->label);
	if (store->package)
		return package_save(store->package, contents, count, why);
	return folder_save(store->folder, contents, count, why);
}

struct fingerprint store_fingerprint(const struct store *store, const struct part *part)
{
	if (part->container)
		return (struct fingerprint){ 0 };
	return store->package ? package_fingerprint(store->package, part)
			      : folder_fingerprint(store->folder, part);
}

const struct list *store_bookkeeping(const struct store *store)
{
	static const struct list none;

	return store->package ? package_bookkeeping(store->package) : &none;
}

const char *store_entry_name(const struct store *store, const struct part *part)
{
	return package_entry_name(store->package, part);
}

int store_repack(struct store *store, const struct part_change *changes, size_t count,
		 struct buffer *out, struct diag *why)
{
	if (package_repack(store->package, changes, count, out, why))
		return diag_prefix(why, "%s: ", folder_given_part(store->folder)->label);
	return 0;
}

struct part *store_part_at(const struct store *store, const char *path)
{
	if (!store->package)
		return folder_part_at(store->folder, path);
	return map_get(&package_layout(store->package)->index->by_path, path);
}

int store_put(struct store *store, const char *path, const struct buffer *content,
	      struct part **made, struct diag *why)
{
	if (!store->package)
		return folder_put(store->folder, path, content, made, why);
	store->is_rearranged = true;

	int err = layout_put(package_layout(store->package), path, content, made, why);

	nests_follow(&store->nests);
	return err;
}

void store_place(struct store *store, struct part *part, const char *path)
{
	store->is_rearranged = true;
	if (store->package)
		layout_place(package_layout(store->package), part, path);
	else
		folder_place(store->folder, part);
	nests_follow(&store->nests);
}

bool store_may_clash(struct store *store, const char *path, bool is_folder)
{
	return store->package && layout_may_clash(package_layout(store->package), path, is_folder);
}

const struct list *store_toggled_parts(const struct store *store)
{
	static const struct list none;

	return store->package ? &package_layout(store->package)->toggled : &none;
}

size_t store_layout_mark(const struct store *store)
{
	return store->package ? package_layout(store->package)->count
			      : folder_layout_mark(store->folder);
}

static void toggle_change(struct store *store, size_t index)
{
	if (store->package)
		layout_toggle(package_layout(store->package), index);
	else
		folder_layout_toggle(store->folder, index);
}

void store_layout_suspend(struct store *store, size_t mark)
{
	for (size_t i = store_layout_mark(store); i-- > mark;)
		toggle_change(store, i);
	nests_follow(&store->nests);
}

void store_layout_resume(struct store *store, size_t mark)
{
	for (size_t i = mark; i < store_layout_mark(store); i++)
		toggle_change(store, i);
	nests_follow(&store->nests);
}

uint64_t store_layout_replaced_size(const struct store *store, size_t mark)
{
	return store->package ? layout_replaced_size(package_layout(store->package), mark) : 0;
}

void store_layout_seal(struct store *store, size_t index)
{
	if (store->package)
		layout_seal(package_layout(store->package), index);
}

void store_layout_forget(struct store *store, size_t mark)
{
	if (store->package)
		package_layout(store->package)->count = mark;
	else
		folder_layout_forget(store->folder, mark);
}

void store_list_pending_files(const struct store *store, struct list *parts)
{
	folder_list_pending_files(store->folder, parts);
}

int store_write_new_files(struct store *store, struct diag *why)
{
	return folder_write_new_files(store->folder, why);
}

void store_clean_up(struct store *store, const char *path)
{
	folder_clean_up(store->folder, path);
}

void store_remove_old_files(struct store *store)
{
	folder_remove_old_files(store->folder);
}

bool store_has_changed(struct store *store)
{
	return folder_has_changed(store->folder);
}

int store_watch(struct store *store, int inotify)
{
	return folder_watch(store->folder, inotify);
}

void store_forget_watches(struct store *store)
{
	folder_forget_watches(store->folder);
}

enum home_state store_home_state(const struct store *store)
{
	return folder_home_state(store->folder);
}

void store_move_home(struct store *store)
{
	folder_move_home(store->folder);
}

void store_divert(struct store *store)
{
	folder_divert(store->folder);
}

void store_list_diverted(const struct store *store, struct list *paths)
{
	folder_list_diverted(store->folder, paths);
}

void store_add_reference(struct buffer *out, struct store *store, const char *from, const char *to)
{
	const struct part *part = store->package ? store_part_at(store, to) : NULL;
	SCOPED_STRING name = part ? package_kept_name(store->package, part) : NULL;

	uri_add_relative_like(out, from, to, name);
}
