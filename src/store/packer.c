/* A new container is one of bookkeeping alone, rearranged. */
#include "amlfs/store/packer.h"

#include "amlfs/base/limits.h"
#include "amlfs/base/text.h"
#include "amlfs/zip/splice.h"
#include "rearrange.h"

#define PROLOGUE "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
#define OPC_NAMESPACE "http://schemas.openxmlformats.org/package/2006/"

static const struct {
	const char *name, *text;
} first_entries[] = {
	{ CONTENT_TYPES_PATH, PROLOGUE
	  "<Types xmlns=\"" OPC_NAMESPACE "content-types\">\n"
	  "  <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
	  "  <Default Extension=\"aml\" ContentType=\"" AML_CONTENT_TYPE "\"/>\n</Types>\n" },
	{ "_rels/.rels", PROLOGUE "<Relationships xmlns=\"" OPC_NAMESPACE "relationships\"/>\n" },
};

struct packer {
	struct buffer blank;
	struct rearrangement plan;
	uint64_t packed_size;
};

struct packer *packer_new(void)
{
	return xcalloc(1, sizeof(struct packer));
}

void packer_free(struct packer *packer)
{
	rearrangement_release(&packer->plan);
	buffer_release(&packer->blank);
	free(packer);
}

static int make_blank(struct buffer *out, struct diag *why)
{
	struct packed contents[COUNT_OF(first_entries)] = { 0 };
	struct addition additions[COUNT_OF(first_entries)];
	SCOPED(list) entries = { 0 };
	int err = 0;

	for (size_t i = 0; i < COUNT_OF(first_entries) && !err; i++) {
		SCOPED(rope) text = { 0 };

		rope_borrow(&text, first_entries[i].text, strlen(first_entries[i].text));
		err = archive_compress(&text, METHOD_DEFLATE, &contents[i], why);
		additions[i] = (struct addition){ first_entries[i].name, &contents[i] };
		list_add(&entries, &additions[i]);
	}
	splicer_write_new(&entries, out);
	for (size_t i = 0; i < COUNT_OF(first_entries); i++)
		buffer_release(&contents[i].bytes);
	return err;
}

int packer_add(struct packer *packer, const char *path, const struct buffer *content,
	       bool is_library, struct diag *why)
{
	struct rearrangement *plan = &packer->plan;
	struct fate fate = { .entry = NO_ENTRY, .path = path };
	SCOPED(rope) bytes = { 0 };

	fate.kind = !plan->fates.count ? PART_ROOT
		    : is_library       ? PART_LIBRARY
				       : part_kind_of(content);
	rope_borrow(&bytes, content->data, content->size);
	if (rearrangement_add_content(plan, fate, &bytes, why))
		return -why->code;
	packer->packed_size +=
		((struct packed *)plan->packed.items[plan->packed.count - 1])->bytes.size;
	if (packer->packed_size > LIMIT_DOCUMENT_SIZE)
		return diag_fail(why, EFBIG, "the container would pass the limit of %zu MiB",
				 LIMIT_DOCUMENT_SIZE / MEBIBYTE);
	return 0;
}

int packer_finish(struct packer *packer, struct buffer *out, struct diag *why)
{
	if (make_blank(&packer->blank, why) ||
	    rearrangement_open(&packer->plan, &packer->blank, why))
		return -why->code;
	return rearrangement_write(&packer->plan, &packer->blank, out, why);
}
