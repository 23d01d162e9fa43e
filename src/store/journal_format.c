#include "journal_format.h"

#include <endian.h>
#include <sys/param.h>

#include "amlfs/base/map.h"
#include "amlfs/base/text.h"

#define MAGIC "amlfs journal "
#define HEADER MAGIC "1\n"
#define HEADER_2 MAGIC "2\n"

/* What precedes each record, little-endian. */
struct frame {
	uint64_t size;
	uint64_t checksum;
};

/* Each checksum covers the one before it, so that no record counts out of its place. */
static uint64_t checksum(uint64_t previous, const char *bytes, size_t size)
{
	uint64_t both[] = { htole64(previous), htole64(hash_bytes(bytes, size)) };

	return hash_bytes(both, sizeof(both));
}

void journal_format_header(struct buffer *out, bool has_files)
{
	buffer_puts(out, has_files ? HEADER_2 : HEADER);
}

uint64_t journal_format_record(struct buffer *out, uint64_t chain, const struct buffer *record)
{
	uint64_t sum = checksum(chain, record->data, record->size);
	struct frame frame = { htole64(record->size), htole64(sum) };

	buffer_add(out, &frame, sizeof(frame));
	buffer_add(out, record->data, record->size);
	return sum;
}

/* Records are text, so in a torn one nothing looks like the size of another. */
static bool holds_a_frame(const char *at, const char *end)
{
	for (struct frame frame; (size_t)(end - at) > sizeof(frame); at++) {
		memcpy(&frame, at, sizeof(frame));
		if (frame.size && le64toh(frame.size) <= (size_t)(end - at) - sizeof(frame) &&
		    at[sizeof(frame)])
			return true;
	}
	return false;
}

static enum journal_ending find_records(struct journal_contents *contents, const char *at,
					const char *end)
{
	for (uint64_t chain = 0; at < end;) {
		struct frame frame;

		if ((size_t)(end - at) < sizeof(frame))
			return JOURNAL_TORN;
		memcpy(&frame, at, sizeof(frame));
		at += sizeof(frame);

		uint64_t size = le64toh(frame.size), left = (uint64_t)(end - at);

		chain = checksum(chain, at, MIN(size, left));
		/* It may be the size that is damaged, so that alone cannot tell what follows. */
		if (size > left || chain != le64toh(frame.checksum))
			return (size && size < left) || holds_a_frame(at, end) ? JOURNAL_DAMAGED
									       : JOURNAL_TORN;
		contents->records = xgrow(contents->records, contents->count, &contents->capacity,
					  sizeof(*contents->records));
		contents->records[contents->count++] = (struct rope_piece){ at, size };
		at += size;
	}
	return JOURNAL_WHOLE;
}

int journal_parse(struct journal_contents *contents, struct diag *why)
{
	const char *bytes = buffer_string(&contents->bytes);
	size_t size = contents->bytes.size;

	if (size < strlen(HEADER) &&
	    (memcmp(bytes, HEADER, size) == 0 || memcmp(bytes, HEADER_2, size) == 0))
		contents->ending = JOURNAL_TORN;
	else if (text_starts_with(bytes, HEADER) || text_starts_with(bytes, HEADER_2))
		contents->ending = find_records(contents, bytes + strlen(HEADER), bytes + size);
	else
		return diag_fail(why, EINVAL,
				 text_starts_with(bytes, MAGIC)
					 ? "it is of a later version of amlfs"
					 : "it is no journal of amlfs");
	return 0;
}

void journal_contents_release(struct journal_contents *contents)
{
	buffer_release(&contents->bytes);
	free(contents->records);
	*contents = (struct journal_contents){ 0 };
}
