#include "amlfs/zip/splice.h"

#include <string.h>

#include "splice_map.h"

/* The original being copied, up to `done`, to `out`. */
struct copy {
	const struct buffer *original;
	struct buffer *out;
	size_t done;
};

static void copy_up_to(struct copy *copy, size_t end)
{
	buffer_add(copy->out, copy->original->data + copy->done, end - copy->done);
	copy->done = end;
}

/* Where a place in the original lies in the copy, if nothing is replaced in between. */
static size_t moved(const struct copy *copy, size_t at)
{
	return at + copy->out->size - copy->done;
}

static void field_set(struct buffer *bytes, struct field field, uint64_t value)
{
	for (size_t i = 0; i < field.width; i++, value >>= 8)
		bytes->data[field.at + i] = (char)(value & 0xff);
}

static void patch(struct copy *copy, struct field field, uint64_t value)
{
	field_set(copy->out, (struct field){ moved(copy, field.at), field.width }, value);
}

static void patch_header(struct copy *copy, const struct header *header,
			 const struct packed *packed)
{
	const uint64_t outdated = FLAG_DESCRIPTOR | FLAG_ENCRYPTED | FLAG_STRONGLY_ENCRYPTED;
	bool is_wide = header->size.width > 4 || header->offset.width > 4;

	if (field_get(copy->original, header->method) != packed->method)
		patch(copy, header->version, is_wide ? VERSION_ZIP64 : VERSION_DEFLATE);
	patch(copy, header->flags, field_get(copy->original, header->flags) & ~outdated);
	patch(copy, header->method, packed->method);
	patch(copy, header->crc, packed->crc);
	patch(copy, header->size, packed->size);
	patch(copy, header->packed_size, packed->bytes.size);
}

/* Rename in the header that has just been copied. Its fields cannot be patched afterwards. */
static void rename_header(struct copy *copy, const struct header *header, const char *name)
{
	SCOPED(buffer) extras = { 0 };
	size_t start = moved(copy, header->extras), end = copy->out->size;
	size_t old_length = field_get(copy->original, header->name_length);
	struct field alias = field_find_extra(copy->out, start, end, EXTRA_UNICODE_PATH);

	/* That field is the old name once more. */
	if (alias.at) {
		buffer_add(&extras, copy->out->data + start, alias.at - EXTRA_SIZE - start);
		buffer_add(&extras, copy->out->data + alias.at + alias.width,
			   end - alias.at - alias.width);
	} else {
		buffer_add(&extras, copy->out->data + start, end - start);
	}
	patch(copy, header->name_length, strlen(name));
	patch(copy, header->extras_length, extras.size);
	buffer_resize(copy->out, start - old_length);
	buffer_puts(copy->out, name);
	buffer_add(copy->out, buffer_string(&extras), extras.size);
}

/* Finish the header that has just been copied. `packed` and `name` may be NULL. */
static void renew_header(struct copy *copy, const struct header *header,
			 const struct packed *packed, const char *name)
{
	if (packed)
		patch_header(copy, header, packed);
	if (name)
		rename_header(copy, header, name);
}

static void renew_record(struct copy *copy, const struct record *record,
			 const struct packed *packed, const char *name)
{
	copy_up_to(copy, record->local.end);
	renew_header(copy, &record->local, packed, name);
	if (!packed)
		return;
	buffer_add(copy->out, packed->bytes.data, packed->bytes.size);
	copy->done = record->end;
}

static void add_number(struct buffer *out, uint64_t value, size_t width)
{
	for (size_t i = 0; i < width; i++, value >>= 8)
		buffer_putc(out, (char)(value & 0xff));
}

static bool is_ascii(const char *name)
{
	while (*name && !(*name & 0x80))
		name++;
	return !*name;
}

static void add_common_fields(struct buffer *out, const struct addition *addition)
{
	const struct packed *packed = addition->content;

	add_number(out, VERSION_DEFLATE, 2);
	add_number(out, is_ascii(addition->name) ? 0 : FLAG_UTF8, 2);
	add_number(out, packed->method, 2);
	add_number(out, 0, 2); /* midnight */
	add_number(out, FIRST_DAY, 2);
	add_number(out, packed->crc, 4);
	add_number(out, packed->bytes.size, 4);
	add_number(out, packed->size, 4);
	add_number(out, strlen(addition->name), 2);
	add_number(out, 0, 2); /* no extra fields */
}

/* Append the entries to `out`, and their central headers to `directory`. */
static void add_entries(const struct list *additions, struct buffer *out, struct buffer *directory)
{
	list_each (const struct addition, addition, additions) {
		buffer_puts(directory, "PK\1\2");
		add_number(directory, VERSION_DEFLATE, 2);
		add_common_fields(directory, addition);
		add_number(directory, 0, CENTRAL_OFFSET - CENTRAL_COMMENT_LENGTH);
		add_number(directory, out->size, 4);
		buffer_puts(directory, addition->name);

		buffer_puts(out, "PK\3\4");
		add_common_fields(out, addition);
		buffer_puts(out, addition->name);
		buffer_add(out, buffer_string(&addition->content->bytes),
			   addition->content->bytes.size);
	}
}

void splicer_write_new(const struct list *additions, struct buffer *out)
{
	SCOPED(buffer) directory = { 0 };

	add_entries(additions, out, &directory);

	size_t start = out->size;

	buffer_add(out, buffer_string(&directory), directory.size);
	buffer_puts(out, "PK\5\6");
	add_number(out, 0, 4); /* the numbers of disks */
	add_number(out, additions->count, 2);
	add_number(out, additions->count, 2);
	add_number(out, directory.size, 4);
	add_number(out, start, 4);
	add_number(out, 0, 2); /* no comment */
}

static void leave_out(struct copy *copy, size_t start, size_t end)
{
	copy_up_to(copy, start);
	copy->done = end;
}

/* Each end record counts the entries twice: on this disk, and in all. */
static void patch_totals(struct copy *copy, const struct splicer *splicer, size_t count,
			 size_t size)
{
	size_t end = splicer->end_record, end64 = field_get(copy->original, splicer->end64_offset);

	patch(copy, (struct field){ end + END_COUNTS, 2 }, count);
	patch(copy, (struct field){ end + END_COUNTS + 2, 2 }, count);
	patch(copy, (struct field){ end + END_DIRECTORY_SIZE, 4 }, size);
	if (!splicer->end64_offset.width)
		return;
	patch(copy, (struct field){ end64 + END64_COUNTS, 8 }, count);
	patch(copy, (struct field){ end64 + END64_COUNTS + 8, 8 }, count);
	patch(copy, (struct field){ end64 + END64_DIRECTORY_SIZE, 8 }, size);
}

static void patch_end(struct copy *copy, const struct splicer *splicer, size_t directory)
{
	patch(copy, splicer->directory_offset, directory);
	patch(copy, splicer->directory_offset64, directory);
	patch(copy, splicer->end64_offset,
	      moved(copy, field_get(copy->original, splicer->end64_offset)));
}

/* Returns how many headers it has kept. */
static size_t copy_directory(struct copy *copy, const struct splicer *splicer,
			     const struct packed *const *replacements,
			     const struct reshaping *shape, const size_t *offsets)
{
	size_t kept = 0;

	for (size_t i = 0; i < splicer->in_file_order.count; i++) {
		const struct header *header = &splicer->records[i].central;
		size_t end = header->end +
			     field_get16(copy->original, header->start + CENTRAL_COMMENT_LENGTH);

		if (shape && shape->dropped[i]) {
			leave_out(copy, header->start, end);
			continue;
		}
		copy_up_to(copy, header->end);
		patch(copy, header->offset, offsets[i]);
		renew_header(copy, header, replacements[i], shape ? shape->names[i] : NULL);
		copy_up_to(copy, end);
		kept++;
	}
	return kept;
}

void splicer_write(const struct splicer *splicer, const struct packed *const *replacements,
		   const struct reshaping *shape, struct buffer *out)
{
	struct copy copy = { splicer->bytes, out, 0 };
	size_t *offsets = xcalloc(splicer->in_file_order.count, sizeof(*offsets));
	SCOPED(buffer) added = { 0 };

	list_each (const struct record, record, &splicer->in_file_order) {
		offsets[record->index] = moved(&copy, record->local.start);
		if (shape && shape->dropped[record->index])
			leave_out(&copy, record->local.start, record->end);
		else
			renew_record(&copy, record, replacements[record->index],
				     shape ? shape->names[record->index] : NULL);
	}
	copy_up_to(&copy, splicer->directory);
	if (shape)
		add_entries(&shape->additions, out, &added);

	size_t directory = out->size;
	size_t kept = copy_directory(&copy, splicer, replacements, shape, offsets);

	buffer_add(out, buffer_string(&added), added.size);

	size_t directory_size = out->size - directory;

	copy_up_to(&copy, splicer->bytes->size);
	patch_end(&copy, splicer, directory);
	if (shape)
		patch_totals(&copy, splicer, kept + shape->additions.count, directory_size);
	free(offsets);
}
