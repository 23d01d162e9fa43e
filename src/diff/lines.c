#include "lines.h"

#include "amlfs/base/colour.h"
#include "amlfs/base/list.h"
#include "amlfs/base/text.h"
#include "amlfs/diff/sequence.h"

struct lines {
	char *storage;
	struct list all;
};

static void lines_split(struct lines *lines, const char *text)
{
	lines->storage = xstrdup(text);
	for (char *rest = lines->storage; rest;)
		list_add(&lines->all, strsep(&rest, "\n"));
}

static void lines_release(struct lines *lines)
{
	free(lines->storage);
	list_release(&lines->all);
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

	size_t *partners = sequence_align(&a.all, &b.all);
	size_t next = 0;

	for (size_t i = 0; i < a.all.count; i++) {
		if (partners[i] == SEQUENCE_GONE) {
			add_line(out, false, a.all.items[i], colour);
			continue;
		}
		while (next < partners[i])
			add_line(out, true, b.all.items[next++], colour);
		next++;
	}
	while (next < b.all.count)
		add_line(out, true, b.all.items[next++], colour);
	free(partners);
}
