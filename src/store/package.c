#include "package.h"

#include <pthread.h>
#include <sys/param.h>

#include "amlfs/base/filepath.h"
#include "amlfs/base/limits.h"
#include "amlfs/store/fingerprint.h"
#include "amlfs/zip/splice.h"
#include "relationships.h"

/* Content that stands in for what an entry first had. */
struct replacement {
	struct packed packed; /* first, so that the splicer's view leads back here */
	struct fingerprint print;
};

/* The archive as first read or as once saved. */
struct edition {
	const struct packed **replacements; /* by entry; NULL for one that is as it was */
	struct buffer bytes;		    /* empty in the first edition */
	struct archive *archive;
};

struct package {
	struct folder *folder;
	struct buffer original;
	size_t entry_count;
	struct splicer *splicer;
	struct part_index index;
	struct layout layout; /* the lock guards the bodies of its parts */
	bool is_signed;

	pthread_mutex_t lock;	       /* guards the rest, and any use of the current archive */
	struct edition current;	       /* changed only by a save */
	struct fingerprint *originals; /* by entry; taken when it is first read */
};

static void replacement_free(const struct packed *packed)
{
	struct replacement *replacement = (struct replacement *)packed;

	if (replacement)
		buffer_release(&replacement->packed.bytes);
	free(replacement);
}

/* Editions share replacements; those of `kept`, unless that is NULL, stay. */
static void edition_discard(struct edition *edition, const struct edition *kept, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!kept || edition->replacements[i] != kept->replacements[i])
			replacement_free(edition->replacements[i]);
	free(edition->replacements);
	archive_free(edition->archive);
	buffer_release(&edition->bytes);
}

static int load(struct package *package, const char *label, struct list *entry_points,
		struct diag *why)
{
	int err = archive_open(&package->original, &package->current.archive, why);

	if (err)
		return err;

	struct archive *archive = package->current.archive;
	size_t count = package->entry_count = archive_count(archive);

	package->current.replacements = xcalloc(count, sizeof(*package->current.replacements));
	package->originals = xcalloc(count, sizeof(*package->originals));
	package->splicer = splicer_new(&package->original, archive);
	part_index_build(&package->index, archive, label);
	package->layout = (struct layout){ .index = &package->index, .label = label };
	return relationships_read(&package->index, archive, entry_points, &package->is_signed, why);
}

int package_open(struct folder *folder, struct list *entry_points, struct package **opened,
		 struct diag *why)
{
	struct package *package = *opened = xcalloc(1, sizeof(*package));
	struct part *file = folder_given_part(folder);

	pthread_mutex_init(&package->lock, NULL);
	package->folder = folder;

	int err = folder_read(folder, file, &package->original, why);

	if (!err && load(package, file->label, entry_points, why))
		return diag_prefix(why, "%s: ", file->label);
	return err;
}

void package_free(struct package *package)
{
	if (!package)
		return;
	pthread_mutex_destroy(&package->lock);
	edition_discard(&package->current, NULL, package->entry_count);
	layout_release(&package->layout);
	part_index_release(&package->index);
	splicer_free(package->splicer);
	buffer_release(&package->original);
	free(package->originals);
	free(package);
}

struct layout *package_layout(struct package *package)
{
	return &package->layout;
}

const struct list *package_parts(const struct package *package)
{
	return &package->index.parts;
}

const struct list *package_bookkeeping(const struct package *package)
{
	return &package->index.bookkeeping;
}

const char *package_entry_name(const struct package *package, const struct part *part)
{
	return archive_entry(package->current.archive, part_entry(part)).name;
}

char *package_kept_name(struct package *package, const struct part *part)
{
	if (part_added(part))
		return NULL;
	pthread_mutex_lock(&package->lock);

	const char *name = package_entry_name(package, part);
	SCOPED_STRING decoded = filepath_decoded(name);
	char *kept = text_equal(decoded, part->path) ? xstrdup(name) : NULL;

	pthread_mutex_unlock(&package->lock);
	return kept;
}

const char *package_read_only_reason(const struct package *package)
{
	if (package->is_signed)
		return "the package is signed, and an edit would break its digital signature";
	return package->splicer ? NULL : "the entries of the zip archive overlap or are damaged";
}

struct part *package_resolve(const struct package *package, const struct part *from,
			     const char *path)
{
	return part_index_resolve(&package->index, from->path, path);
}

static ssize_t read_added(struct package *package, const struct added_part *added, void *bytes,
			  size_t size, uint64_t offset)
{
	pthread_mutex_lock(&package->lock);

	const struct buffer *content = &added->body->bytes;
	bool is_dropped = added->body->is_dropped;

	size = offset < content->size ? MIN(size, content->size - offset) : 0;
	if (size)
		memcpy(bytes, content->data + offset, size);
	pthread_mutex_unlock(&package->lock);
	return is_dropped ? -ESTALE : (ssize_t)size;
}

int package_read(struct package *package, const struct part *part, struct buffer *out,
		 struct diag *why)
{
	size_t entry = part_entry(part), start = out->size;

	pthread_mutex_lock(&package->lock);

	const struct body *body = part_added(part) ? part_added(part)->body : NULL;
	int err =
		body ? 0
		     : archive_read(package->current.archive, entry, LIMIT_DOCUMENT_SIZE, out, why);

	if (body && body->is_dropped)
		err = diag_fail(why, ESTALE, "this version has been replaced");
	else if (body)
		buffer_add(out, buffer_string(&body->bytes), body->bytes.size);
	else if (!err && !package->originals[entry].taken)
		package->originals[entry] = fingerprint_buffer(out, start);
	pthread_mutex_unlock(&package->lock);
	return err ? diag_prefix(why, "%s: ", part->label) : 0;
}

ssize_t package_read_at(struct package *package, const struct part *part, void *bytes, size_t size,
			uint64_t offset)
{
	if (part_added(part))
		return read_added(package, part_added(part), bytes, size, offset);
	pthread_mutex_lock(&package->lock);

	ssize_t got =
		archive_read_at(package->current.archive, part_entry(part), bytes, size, offset);

	pthread_mutex_unlock(&package->lock);
	return got;
}

static struct fingerprint entry_fingerprint(const struct package *package, size_t entry)
{
	const struct replacement *last =
		(const struct replacement *)package->current.replacements[entry];

	return last ? last->print : package->originals[entry];
}

struct fingerprint package_fingerprint(struct package *package, const struct part *part)
{
	pthread_mutex_lock(&package->lock);

	struct fingerprint print = part_added(part) ? part_added(part)->body->print
						    : entry_fingerprint(package, part_entry(part));

	pthread_mutex_unlock(&package->lock);
	return print;
}

/* Give one entry of `next` its new content, compressing it only if no edition has it yet. */
static int stage(struct package *package, struct edition *next, const struct part_content *change,
		 struct diag *why)
{
	size_t entry = part_entry(change->part);
	struct fingerprint print = fingerprint_rope(&change->content);
	const struct replacement *last = (const struct replacement *)next->replacements[entry];

	pthread_mutex_lock(&package->lock);

	struct fingerprint original = package->originals[entry];
	uint16_t method = archive_entry(package->current.archive, entry).method;

	pthread_mutex_unlock(&package->lock);
	if (!original.taken)
		return diag_fail(why, EINVAL, "saved without having been read");
	if (print.size > LIMIT_DOCUMENT_SIZE)
		return diag_fail(why, EFBIG, "too large to be read again");
	if (last && fingerprint_equal(print, last->print))
		return 0;
	next->replacements[entry] = NULL;
	if (fingerprint_equal(print, original))
		return 0;

	struct replacement *replacement = xcalloc(1, sizeof(*replacement));

	replacement->print = print;
	next->replacements[entry] = &replacement->packed;
	return archive_compress(&change->content, method, &replacement->packed, why);
}

static bool replaces_anything(const struct edition *edition, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (edition->replacements[i])
			return true;
	return false;
}

/* The new archive is opened before it is written, so that none is saved that we would refuse. */
static int publish(struct package *package, struct edition *next, const struct map *bodies,
		   struct diag *why)
{
	struct part_content file = { .part = folder_given_part(package->folder) };
	const struct buffer *bytes = &package->original;
	SCOPED(buffer) rearranged = { 0 };

	if (replaces_anything(next, package->entry_count)) {
		splicer_write(package->splicer, next->replacements, NULL, &next->bytes);
		bytes = &next->bytes;
	}
	if (archive_open(bytes, &next->archive, why) ||
	    (package->layout.count &&
	     layout_apply(&package->layout, bodies, bytes, &rearranged, why)))
		return diag_prefix(why, "%s: cannot write: ", file.part->label);
	if (package->layout.count)
		bytes = &rearranged;
	rope_borrow(&file.content, bytes->data, bytes->size);

	int err = folder_save(package->folder, &file, 1, why);

	rope_release(&file.content);
	return err;
}

static void swap_current(struct package *package, struct edition *other)
{
	pthread_mutex_lock(&package->lock);

	struct edition previous = package->current;

	package->current = *other;
	*other = previous;
	pthread_mutex_unlock(&package->lock);
}

/* An edition that has the current one's replacements, and no bytes yet. */
static struct edition copy_of_current(const struct package *package)
{
	struct edition next = { .replacements = xcalloc(package->entry_count, sizeof(void *)) };

	for (size_t i = 0; i < package->entry_count; i++)
		next.replacements[i] = package->current.replacements[i];
	return next;
}

/* `bodies` learns what an added part is to hold. */
static int stage_added(const struct part_content *change, struct map *bodies, struct diag *why)
{
	struct body *body;
	int err = body_new(&change->content, &body, why);

	map_put_pointer(bodies, change->part, body);
	return err;
}

static void finish_added(struct package *package, const struct part *part, const struct map *bodies,
			 bool is_saved)
{
	struct body *body = map_get_pointer(bodies, part), *unused = body;

	if (body && is_saved) {
		pthread_mutex_lock(&package->lock);
		unused = part_added(part)->body;
		part_added(part)->body = body;
		pthread_mutex_unlock(&package->lock);
	}
	body_free(unused);
}

int package_save(struct package *package, const struct part_content *contents, size_t count,
		 struct diag *why)
{
	struct edition next = copy_of_current(package);
	SCOPED(map) bodies = { 0 };
	int err = 0;

	for (size_t i = 0; i < count && !err; i++)
		if (part_added(contents[i].part) ? stage_added(&contents[i], &bodies, why)
						 : stage(package, &next, &contents[i], why))
			err = diag_prefix(why, "%s: ", contents[i].part->label);
	if (!err)
		err = publish(package, &next, &bodies, why);
	if (!err)
		swap_current(package, &next);
	for (size_t i = 0; i < count; i++)
		finish_added(package, contents[i].part, &bodies, !err);
	for (size_t i = 0; i < count && !err; i++)
		contents[i].part->size = contents[i].content.size;
	edition_discard(&next, &package->current, package->entry_count);
	return err;
}

/* Splice the changes that only replace content into `out`. */
static int repack_replaced(struct package *package, const struct part_change *changes, size_t count,
			   struct buffer *out, struct diag *why)
{
	struct edition next = copy_of_current(package);
	int err = 0;

	for (size_t i = 0; i < count && !err; i++) {
		if (!changes[i].part || !changes[i].content)
			continue;

		size_t entry = part_entry(changes[i].part);
		struct replacement *replacement = xcalloc(1, sizeof(*replacement));

		next.replacements[entry] = &replacement->packed;
		err = archive_compress(changes[i].content,
				       archive_entry(package->current.archive, entry).method,
				       &replacement->packed, why);
	}
	if (!err && replaces_anything(&next, package->entry_count))
		splicer_write(package->splicer, next.replacements, NULL, out);
	else if (!err)
		buffer_assign(out, &package->original);
	edition_discard(&next, &package->current, package->entry_count);
	return err;
}

static int repack_rearranged(const struct package *package, struct buffer *bytes, struct diag *why)
{
	SCOPED(buffer) before = *bytes;
	const struct map no_bodies = { 0 };

	*bytes = (struct buffer){ 0 };
	return layout_apply(&package->layout, &no_bodies, &before, bytes, why);
}

int package_repack(struct package *package, const struct part_change *changes, size_t count,
		   struct buffer *out, struct diag *why)
{
	if ((count || package->layout.count) && package_read_only_reason(package))
		return diag_fail(why, EROFS, "%s", package_read_only_reason(package));

	struct archive_change *others = xcalloc(count, sizeof(*others));
	size_t other_count = 0;
	int err = repack_replaced(package, changes, count, out, why);

	for (size_t i = 0; i < count; i++) {
		if (!changes[i].part)
			others[other_count++] =
				(struct archive_change){ .name = changes[i].entry_name,
							 .content = changes[i].content };
		else if (!changes[i].content)
			others[other_count++].index = part_entry(changes[i].part);
	}
	if (!err && package->layout.count)
		err = repack_rearranged(package, out, why);
	if (!err && other_count)
		err = archive_rewrite(out, others, other_count, why);
	free(others);
	return err;
}
