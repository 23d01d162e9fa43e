#include "lines.h"

#include <sys/param.h>

#include "amlfs/base/colour.h"
#include "amlfs/base/list.h"
#include "amlfs/base/text.h"

enum {
	TABLE_LIMIT = 1 << 22 /* cells; beyond it, all between the common ends counts as changed */
};

struct lines {
	char *storage;
	struct list all;
	void **rest; /* those between the common beginning and the common end */
	size_t count;
};

static void lines_split(struct lines *lines, const char *text)
{
	lines->storage = xstrdup(text);
	for (char *rest = lines->storage; rest;)
		list_add(&lines->all, strsep(&rest, "\n"));
	lines->rest = lines->all.items;
	lines->count = lines->all.count;
}

static void lines_release(struct lines *lines)
{
	free(lines->storage);
	list_release(&lines->all);
}

static void drop_common_ends(struct lines *a, struct lines *b)
{
	for (; a->count && b->count && text_equal(*a->rest, *b->rest); a->count--, b->count--)
		a->rest++, b->rest++;
	while (a->count && b->count && text_equal(a->rest[a->count - 1], b->rest[b->count - 1]))
		a->count--, b->count--;
}

/* For each two places, how many lines the rests have in common. NULL if there are too many. */
static uint32_t *common_lengths(const struct lines *a, const struct lines *b)
{
	size_t width = b->count + 1;

	if (a->count + 1 > TABLE_LIMIT / width)
		return NULL;

	uint32_t *table = xcalloc((a->count + 1) * width, sizeof(*table));

	for (size_t i = a->count; i-- > 0;) {
		for (size_t j = b->count; j-- > 0;) {
			uint32_t *cell = &table[i * width + j];

			*cell = text_equal(a->rest[i], b->rest[j]) ? cell[width + 1] + 1
								   : MAX(cell[width], cell[1]);
		}
	}
	return table;
}

static void add_line(struct buffer *out, bool is_new, const char *line, bool colour)
{
	SCOPED(buffer) shown = { 0 };

	buffer_puts(&shown, is_new ? "    + " : "    - ");
	for (; *line; line++) {
		if (*line == '\t')
			buffer_puts(&shown, "    ");
		else
			buffer_putc(&shown, *line);
	}
	colour_add(out, colour, is_new ? COLOUR_GREEN : COLOUR_RED, shown.data);
	buffer_putc(out, '\n');
}

void lines_add_difference(struct buffer *out, const char *old, const char *new, bool colour)
{
	SCOPED(lines) a = { 0 };
	SCOPED(lines) b = { 0 };

	lines_split(&a, old);
	lines_split(&b, new);
	drop_common_ends(&a, &b);

	uint32_t *table = common_lengths(&a, &b);
	size_t width = b.count + 1;

	for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
		const uint32_t *cell =
			table && i < a.count && j < b.count ? &table[i * width + j] : NULL;

		if (cell && text_equal(a.rest[i], b.rest[j]))
			i++, j++;
		else if (cell ? cell[width] >= cell[1] : i < a.count)
			add_line(out, false, a.rest[i++], colour);
		else
			add_line(out, true, b.rest[j++], colour);
	}
	free(table);
}
