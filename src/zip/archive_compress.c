/* Compressing through libzip, in memory. */
#include <zip.h>

#include "amlfs/zip/archive.h"

enum {
	QUICKEST_LEVEL = 1
};

static zip_source_t *rope_source(zip_t *zip, const struct rope *rope)
{
	if (!rope->count)
		return zip_source_buffer(zip, NULL, 0, 0);

	zip_buffer_fragment_t *fragments = xcalloc(rope->count, sizeof(*fragments));

	for (size_t i = 0; i < rope->count; i++) {
		fragments[i].data = (zip_uint8_t *)rope->pieces[i].bytes;
		fragments[i].length = rope->pieces[i].size;
	}

	zip_source_t *source = zip_source_buffer_fragment(zip, fragments, rope->count, 0);

	free(fragments);
	return source;
}

/* The caller keeps its own hold on `memory`. */
static zip_t *open_in(zip_source_t *memory, int flags)
{
	zip_t *zip = zip_open_from_source(memory, flags, NULL);

	if (zip)
		zip_source_keep(memory);
	return zip;
}

static bool put_entry(zip_source_t *memory, const struct rope *content, uint16_t method)
{
	zip_t *zip = open_in(memory, ZIP_TRUNCATE);

	if (!zip)
		return false;

	zip_source_t *source = rope_source(zip, content);

	if (!source || zip_file_add(zip, "entry", source, 0) < 0)
		zip_source_free(source);
	else if (zip_set_file_compression(zip, 0, method, QUICKEST_LEVEL) == 0 &&
		 zip_close(zip) == 0)
		return true;
	zip_discard(zip);
	return false;
}

static bool copy_packed(zip_t *zip, struct packed *packed)
{
	zip_stat_t status;

	if (zip_stat_index(zip, 0, 0, &status) != 0)
		return false;

	zip_file_t *file = zip_fopen_index(zip, 0, ZIP_FL_COMPRESSED);

	if (!file)
		return false;
	*packed = (struct packed){ .size = status.size, .crc = status.crc };
	packed->method = status.comp_method;
	buffer_resize(&packed->bytes, status.comp_size);

	zip_int64_t got = zip_fread(file, packed->bytes.data, status.comp_size);

	zip_fclose(file);
	return got == (zip_int64_t)status.comp_size;
}

static bool take_entry(zip_source_t *memory, struct packed *packed)
{
	zip_t *zip = open_in(memory, ZIP_RDONLY);

	if (!zip)
		return false;

	bool copied = copy_packed(zip, packed);

	zip_discard(zip);
	return copied;
}

/* From 1.10 on, libzip yields no bytes for an empty entry, not even the packed ones. */
static void pack_nothing(uint16_t method, struct packed *packed)
{
	static const char empty_last_block[] = { 3, 0 };

	*packed =
		(struct packed){ .method = method == METHOD_STORE ? METHOD_STORE : METHOD_DEFLATE };
	buffer_add(&packed->bytes, empty_last_block,
		   method == METHOD_STORE ? 0 : sizeof(empty_last_block));
}

/* libzip compresses only into an archive, so this makes one of a single entry and takes it out. */
int archive_compress(const struct rope *content, uint16_t method, struct packed *packed,
		     struct diag *why)
{
	if (!content->size) {
		pack_nothing(method, packed);
		return 0;
	}

	zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
	bool done = memory && put_entry(memory, content, method) && take_entry(memory, packed) &&
		    packed->size == content->size;

	zip_source_free(memory);
	return done ? 0 : diag_fail(why, EIO, "cannot compress by zip method %u", method);
}
