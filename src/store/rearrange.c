#include "rearrange.h"

#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "amlfs/store/uri.h"
#include "amlfs/zip/splice.h"

/* The plan in the splicer's terms. */
struct cut {
	struct splicer *splicer;
	const struct packed **replacements;
	const char **first_paths; /* by entry */
	struct reshaping shape;
};

static void cut_release(struct cut *cut)
{
	splicer_free(cut->splicer);
	list_release(&cut->shape.additions);
}

int rearrangement_open(struct rearrangement *plan, const struct buffer *bytes, struct diag *why)
{
	int err = archive_open(bytes, &plan->archive, why);

	if (!err)
		part_index_build(&plan->index, plan->archive, "");
	return err;
}

void rearrangement_release(struct rearrangement *plan)
{
	list_each (struct packed, packed, &plan->packed)
		buffer_release(&packed->bytes);
	list_release(&plan->packed);
	list_release(&plan->fates);
	map_release(&plan->by_entry);
	part_index_release(&plan->index);
	archive_free(plan->archive);
	arena_release(&plan->arena);
}

void rearrangement_add(struct rearrangement *plan, struct fate fate)
{
	struct fate *kept = arena_alloc(&plan->arena, sizeof(*kept));

	*kept = fate;
	list_add(&plan->fates, kept);
	if (fate.entry != NO_ENTRY)
		map_put_number(&plan->by_entry, fate.entry, kept);
}

int rearrangement_add_content(struct rearrangement *plan, struct fate fate,
			      const struct rope *content, struct diag *why)
{
	struct packed *packed = arena_alloc(&plan->arena, sizeof(*packed));

	list_add(&plan->packed, packed);
	fate.content = packed;
	rearrangement_add(plan, fate);
	return archive_compress(content, METHOD_DEFLATE, packed, why);
}

/* Add an entry for a part that is new, or rename that of one that has moved. */
static int give_name(struct rearrangement *plan, struct cut *cut, const struct fate *fate,
		     struct diag *why)
{
	SCOPED(buffer) encoded = { 0 };

	uri_add_relative(&encoded, "", fate->path);
	if (encoded.size > UINT16_MAX)
		return diag_fail(why, ENAMETOOLONG, "too long for a zip entry: '%s'", fate->path);

	const char *name = arena_string(&plan->arena, encoded.data);

	if (fate->entry != NO_ENTRY) {
		cut->shape.names[fate->entry] = name;
		return 0;
	}

	struct addition *addition = arena_alloc(&plan->arena, sizeof(*addition));

	*addition = (struct addition){ name, fate->content };
	list_add(&cut->shape.additions, addition);
	return 0;
}

static int mark_cuts(struct rearrangement *plan, struct cut *cut, struct diag *why)
{
	size_t count = archive_count(plan->archive);

	cut->replacements = arena_alloc(&plan->arena, count * sizeof(void *));
	cut->first_paths = arena_alloc(&plan->arena, count * sizeof(void *));
	cut->shape.dropped = arena_alloc(&plan->arena, count * sizeof(bool));
	cut->shape.names = arena_alloc(&plan->arena, count * sizeof(void *));
	map_each (slot, &plan->index.by_path)
		cut->first_paths[part_entry(slot->value)] = slot->key;
	list_each (const struct fate, fate, &plan->fates) {
		bool is_new = fate->entry == NO_ENTRY;

		if (!is_new) {
			cut->replacements[fate->entry] = fate->content;
			cut->shape.dropped[fate->entry] = !fate->path;
			if (text_equal(fate->path, cut->first_paths[fate->entry]))
				continue;
		}
		if (fate->path && give_name(plan, cut, fate, why))
			return -why->code;
		count += (size_t)(fate->path != NULL) - !is_new;
	}
	if (count > LIMIT_ZIP_ENTRIES)
		return diag_fail(why, EFBIG, "more than the limit of %d zip entries",
				 LIMIT_ZIP_ENTRIES);
	return 0;
}

int rearrangement_write(struct rearrangement *plan, const struct buffer *bytes, struct buffer *out,
			struct diag *why)
{
	SCOPED(cut) cut = { .splicer = splicer_new(bytes, plan->archive) };

	if (!cut.splicer)
		return diag_fail(why, EIO, "the entries of the zip archive overlap or are damaged");
	if (bookkeeping_follow(plan, why) || mark_cuts(plan, &cut, why))
		return -why->code;
	splicer_write(cut.splicer, cut.replacements, &cut.shape, out);
	if (out->size > LIMIT_DOCUMENT_SIZE)
		return diag_fail(why, EFBIG, "larger than the limit of %zu MiB",
				 LIMIT_DOCUMENT_SIZE / MEBIBYTE);

	/* None is written that we would refuse to read. */
	struct archive *result;
	int err = archive_open(out, &result, why);

	archive_free(result);
	return err;
}
