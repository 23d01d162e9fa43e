/* Adding and removing entries in one call, for those who bring their own bookkeeping. */
#include <string.h>

#include "amlfs/base/arena.h"
#include "amlfs/base/limits.h"
#include "amlfs/zip/splice.h"

struct rewriting {
	struct buffer before;
	struct archive *archive;
	struct splicer *splicer;
	struct reshaping shape;
	struct list packed; /* struct packed, the contents of the additions */
	struct arena arena;
};

static void rewriting_release(struct rewriting *rewriting)
{
	list_each (struct packed, packed, &rewriting->packed)
		buffer_release(&packed->bytes);
	list_release(&rewriting->packed);
	list_release(&rewriting->shape.additions);
	splicer_free(rewriting->splicer);
	archive_free(rewriting->archive);
	buffer_release(&rewriting->before);
	arena_release(&rewriting->arena);
}

static int add_entry(struct rewriting *rewriting, const struct archive_change *change,
		     struct diag *why)
{
	struct packed *packed = arena_alloc(&rewriting->arena, sizeof(*packed));
	struct addition *addition = arena_alloc(&rewriting->arena, sizeof(*addition));

	if (strlen(change->name) > UINT16_MAX)
		return diag_fail(why, ENAMETOOLONG, "too long for a zip entry: '%s'", change->name);
	*addition = (struct addition){ change->name, packed };
	list_add(&rewriting->packed, packed);
	list_add(&rewriting->shape.additions, addition);
	return archive_compress(change->content, METHOD_DEFLATE, packed, why);
}

static int plan_shape(struct rewriting *rewriting, const struct archive_change *changes,
		      size_t count, struct diag *why)
{
	size_t entries = archive_count(rewriting->archive);

	rewriting->shape.dropped = arena_alloc(&rewriting->arena, entries * sizeof(bool));
	rewriting->shape.names = arena_alloc(&rewriting->arena, entries * sizeof(void *));
	for (size_t i = 0; i < count; i++) {
		if (!changes[i].name)
			rewriting->shape.dropped[changes[i].index] = true;
		else if (add_entry(rewriting, &changes[i], why))
			return -why->code;
		entries = changes[i].name ? entries + 1 : entries - 1;
	}
	if (entries > LIMIT_ZIP_ENTRIES)
		return diag_fail(why, EFBIG, "more than the limit of %d zip entries",
				 LIMIT_ZIP_ENTRIES);
	return 0;
}

int archive_rewrite(struct buffer *bytes, const struct archive_change *changes, size_t count,
		    struct diag *why)
{
	SCOPED(rewriting) rewriting = { .before = *bytes };

	*bytes = (struct buffer){ 0 };
	if (archive_open(&rewriting.before, &rewriting.archive, why) ||
	    plan_shape(&rewriting, changes, count, why))
		return -why->code;
	rewriting.splicer = splicer_new(&rewriting.before, rewriting.archive);
	if (!rewriting.splicer)
		return diag_fail(why, EIO, "the entries of the zip archive overlap or are damaged");

	const struct packed **unreplaced =
		arena_alloc(&rewriting.arena, archive_count(rewriting.archive) * sizeof(void *));

	splicer_write(rewriting.splicer, unreplaced, &rewriting.shape, bytes);
	if (bytes->size > LIMIT_DOCUMENT_SIZE)
		return diag_fail(why, EFBIG, "larger than the limit of %zu MiB",
				 LIMIT_DOCUMENT_SIZE / MEBIBYTE);
	return 0;
}
