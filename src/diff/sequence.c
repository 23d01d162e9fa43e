#include "amlfs/diff/sequence.h"

#include <sys/param.h>

#include "amlfs/base/text.h"

enum {
	TABLE_LIMIT = 1 << 22 /* cells; beyond it, all between the common ends counts as changed */
};

/* Pair the longest common subsequence of the `rows` and `columns` strings from `start`. */
static void align_middle(void *const *old, void *const *new, size_t start, size_t rows,
			 size_t columns, size_t *partners)
{
	size_t width = columns + 1;

	if (rows + 1 > TABLE_LIMIT / width)
		return;

	uint32_t *table = xcalloc((rows + 1) * width, sizeof(*table));

	for (size_t i = rows; i-- > 0;) {
		for (size_t j = columns; j-- > 0;) {
			uint32_t *cell = &table[i * width + j];

			*cell = text_equal(old[start + i], new[start + j])
					? cell[width + 1] + 1
					: MAX(cell[width], cell[1]);
		}
	}
	for (size_t i = 0, j = 0; i < rows && j < columns;) {
		const uint32_t *cell = &table[i * width + j];

		if (text_equal(old[start + i], new[start + j]))
			partners[start + i++] = start + j++;
		else if (cell[width] >= cell[1])
			i++;
		else
			j++;
	}
	free(table);
}

size_t *sequence_align(const struct list *old, const struct list *new)
{
	size_t *partners = xcalloc(old->count + 1, sizeof(*partners));
	size_t start = 0, old_end = old->count, new_end = new->count;

	for (size_t i = 0; i < old->count; i++)
		partners[i] = SEQUENCE_GONE;
	for (; start < MIN(old_end, new_end) && text_equal(old->items[start], new->items[start]);
	     start++)
		partners[start] = start;
	while (start < MIN(old_end, new_end) &&
	       text_equal(old->items[old_end - 1], new->items[new_end - 1]))
		partners[--old_end] = --new_end;
	align_middle(old->items, new->items, start, old_end - start, new_end - start, partners);
	return partners;
}

/* The lines of one text, each with a newline after it, and how far they are merged. */
struct cursor {
	struct list lines;
	size_t at;
	size_t *partners; /* of the lines of the base */
};

static void cursor_open(struct cursor *cursor, const char *text)
{
	for (const char *end = text; end; text = end ? end + 1 : text) {
		end = strchr(text, '\n');
		list_add(&cursor->lines,
			 xasprintf("%.*s\n", (int)(end ? (size_t)(end - text) : strlen(text)),
				   text));
	}
}

static void cursor_release(struct cursor *cursor)
{
	list_free_items(&cursor->lines);
	free(cursor->partners);
}

static void cursor_read(struct cursor *cursor, size_t end, struct buffer *out)
{
	while (cursor->at < end)
		buffer_puts(out, cursor->lines.items[cursor->at++]);
}

static bool is_kept(const struct cursor *side, size_t line)
{
	return side->partners[line] != SEQUENCE_GONE;
}

static void merge_stretch(struct line_merge *merge, const struct buffer *base,
			  const struct buffer *sides)
{
	unsigned side = buffer_equals(base, &sides[0]);

	if (!side && !buffer_equals(base, &sides[1]) && !buffer_equals(&sides[0], &sides[1])) {
		side = merge->winner;
		merge->clash_count++;
		buffer_puts(&merge->clash_base, buffer_string(base));
		for (unsigned i = 0; i < 2; i++)
			buffer_puts(&merge->clash_sides[i], buffer_string(&sides[i]));
	}
	buffer_puts(&merge->result, buffer_string(&sides[side]));
}

/*
 * Where a side stands once the base is merged up to `line`. That is known next to a line that it
 * has kept, unless it has inserted lines just there.
 */
static size_t place_of(const struct cursor *side, size_t line, size_t count)
{
	size_t after = line == count ? side->lines.count : side->partners[line];

	if (line == count || !is_kept(side, line - 1))
		return after;
	if (after != SEQUENCE_GONE && after != side->partners[line - 1] + 1)
		return SEQUENCE_GONE;
	return side->partners[line - 1] + 1;
}

/* Merge up to these places. */
static void advance(struct line_merge *merge, struct cursor *base, size_t line,
		    struct cursor *sides, const size_t *ends)
{
	SCOPED(buffer) before = { 0 };
	struct buffer after[2] = { 0 };

	cursor_read(base, line, &before);
	for (unsigned i = 0; i < 2; i++)
		cursor_read(&sides[i], ends[i], &after[i]);
	merge_stretch(merge, &before, after);
	for (unsigned i = 0; i < 2; i++)
		buffer_release(&after[i]);
}

void line_merge_run(struct line_merge *merge)
{
	SCOPED(cursor) base = { 0 };
	struct cursor sides[2] = { 0 };

	cursor_open(&base, merge->base);
	for (unsigned i = 0; i < 2; i++) {
		cursor_open(&sides[i], merge->sides[i]);
		sides[i].partners = sequence_align(&base.lines, &sides[i].lines);
	}

	size_t count = base.lines.count;

	for (size_t line = 0; line < count; line++) {
		size_t ends[] = { sides[0].partners[line], sides[1].partners[line] };

		if (is_kept(&sides[0], line) && is_kept(&sides[1], line)) {
			advance(merge, &base, line, sides, ends);
			advance(merge, &base, line + 1, sides,
				(size_t[]){ ends[0] + 1, ends[1] + 1 });
			continue;
		}
		for (unsigned i = 0; i < 2; i++)
			ends[i] = place_of(&sides[i], line + 1, count);
		if (ends[0] != SEQUENCE_GONE && ends[1] != SEQUENCE_GONE)
			advance(merge, &base, line + 1, sides, ends);
	}
	advance(merge, &base, count, sides,
		(size_t[]){ sides[0].lines.count, sides[1].lines.count });
	if (merge->result.size)
		buffer_resize(&merge->result, merge->result.size - 1);
	for (unsigned i = 0; i < 2; i++)
		cursor_release(&sides[i]);
}

void line_merge_release(struct line_merge *merge)
{
	buffer_release(&merge->result);
	buffer_release(&merge->clash_base);
	for (unsigned i = 0; i < 2; i++)
		buffer_release(&merge->clash_sides[i]);
}
